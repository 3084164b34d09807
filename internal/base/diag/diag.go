// Package diag describes problems as data: where, why, and what to do.
package diag

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"yarn2bun/internal/base/secret"
	"yarn2bun/pkg/model"
)

// RunYarn is the remedy for a lockfile that does not fit the project.
const RunYarn = "run `yarn install` to bring yarn.lock up to date, then convert again"

// Error is one problem that stops the conversion.
type Error struct {
	model.Source
	Cause  string
	Remedy string
	// Plural, if set, follows the count when several errors have this cause, as in "dependencies have no entry".
	Plural string
}

// Errorf returns an Error whose cause is the formatted text.
func Errorf(at model.Source, remedy, format string, args ...any) *Error {
	return &Error{Source: at, Cause: fmt.Sprintf(format, args...), Remedy: remedy}
}

func (e *Error) Error() string { return Locate(e.Source, e.Cause) }

// Errors are independent problems, reported together.
type Errors []*Error

func (list Errors) Error() string {
	lines := make([]string, len(list))
	for i, e := range list {
		lines[i] = e.Error()
	}
	return strings.Join(lines, "\n")
}

// Err returns the problems by position without repeats, or nil if there are none.
func (list Errors) Err() error {
	if len(list) == 0 {
		return nil
	}
	slices.SortFunc(list, func(a, b *Error) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Cause, b.Cause))
	})
	return slices.CompactFunc(list, func(a, b *Error) bool { return *a == *b })
}

// List returns the problems in any error.
func List(err error) Errors {
	if list, ok := errors.AsType[Errors](err); ok {
		return list
	}
	if one, ok := errors.AsType[*Error](err); ok {
		return Errors{one}
	}
	return Errors{{Cause: err.Error()}}
}

// Reason returns the text of err without the path that file errors repeat.
func Reason(err error) string {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err.Error()
	}
	return err.Error()
}

// Locate puts "file:line: " before text, as far as they are known.
func Locate(at model.Source, text string) string {
	switch {
	case at.File == "":
		return text
	case at.Line == 0:
		return at.File + ": " + text
	}
	return fmt.Sprintf("%s:%d: %s", at.File, at.Line, text)
}

// Printable makes one line safe for a terminal: no credentials, and no
// character that moves the cursor or changes the direction of writing.
func Printable(text string) string {
	var b strings.Builder
	for _, r := range secret.Hide(text) {
		if unicode.IsControl(r) && r != '\t' || unicode.Is(unicode.Bidi_Control, r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Some joins the first few names and counts the rest.
func Some(names []string) string {
	const few = 8
	if len(names) <= few {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:few], ", "), len(names)-few)
}

// Count returns n and the noun, in the plural unless n is 1.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
