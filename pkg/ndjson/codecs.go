package ndjson

import (
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/pkg/model"
)

// A codec reads and writes the members of one type of record.
type codec struct {
	// read decodes into a new record, or with reuse into the one that it returned before.
	read func(l *jsonio.Lexer, reuse bool) model.Record
	// write reports false for a record of another Go type.
	write func([]byte, model.Record) ([]byte, bool)
}

// newCodec returns nil for a type that this release does not know.
func newCodec(recordType string) *codec {
	switch recordType {
	case "begin":
		return codecOf(beginFields())
	case "entry":
		return codecOf(entryFields())
	case "workspace":
		return codecOf(workspaceFields())
	case "settings":
		return codecOf(settingsFields())
	case "meta":
		return codecOf(metaFields())
	case "edge":
		return codecOf(edgeFields())
	case "key":
		return codecOf(keyFields())
	case "layout":
		return codecOf(layoutFields())
	case "edit":
		return codecOf(editFields())
	case "warning":
		return codecOf(warningFields())
	case "use":
		return codecOf(useFields())
	case "todo":
		return codecOf(todoFields())
	case "need":
		return codecOf(needFields())
	case "mention":
		return codecOf(mentionFields())
	case "permit":
		return codecOf(permitFields())
	case "option":
		return codecOf(optionFields())
	case "patch":
		return codecOf(patchFields())
	case "end":
		return codecOf(object[model.End]{})
	}
	return nil
}

// A recordPointer is a *T that is a record.
type recordPointer[T any] interface {
	*T
	model.Record
}

func codecOf[T any, R recordPointer[T]](fields object[T]) *codec {
	var reused T
	return &codec{
		read: func(l *jsonio.Lexer, reuse bool) model.Record {
			record := &reused
			if reuse {
				reused = *new(T)
			} else {
				record = new(T)
			}
			fields.read(l, record)
			return R(record)
		},
		write: func(b []byte, r model.Record) ([]byte, bool) {
			record, ok := r.(R)
			if !ok {
				return b, false
			}
			return fields.appendMembers(b, record), true
		},
	}
}

// codecs makes each codec when it is first needed. The zero value is ready to use.
type codecs struct {
	byType map[string]*codec
	// Records come in long runs of one type.
	lastType string
	last     *codec
}

// get returns nil for a type that this release does not know.
func (c *codecs) get(recordType string) *codec {
	if recordType == c.lastType {
		return c.last
	}
	c.lastType, c.last = recordType, c.byType[recordType]
	if c.last != nil {
		return c.last
	}
	if c.last = newCodec(recordType); c.last != nil {
		if c.byType == nil {
			c.byType = map[string]*codec{}
		}
		c.byType[recordType] = c.last
	}
	return c.last
}
