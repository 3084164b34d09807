package rulecase

// This is the only file of the package that knows how the stages are called. Each function is one filter,
// from the text of a stream to the text of a stream.

import (
	"context"
	"path/filepath"
	"strings"

	hoisting "yarn2bun/internal/bun/hoist"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/cli/report"
	"yarn2bun/internal/cli/style"
	"yarn2bun/internal/metadata"
	"yarn2bun/internal/pipeline"
	"yarn2bun/internal/pipeline/stream"
	"yarn2bun/internal/project/plan"
	"yarn2bun/pkg/model"
	"yarn2bun/pkg/ndjson"
)

// Parse is `ylparse DIR/yarn.lock`.
func Parse(dir string) (string, error) {
	return filter("", func(s *stream.Stream) error {
		return pipeline.New(s, pipeline.Options{}).Parse(filepath.Join(dir, "yarn.lock"), dir)
	})
}

// Describe is pkgmeta.
func Describe(input string, options metadata.Options) (string, error) {
	return filter(input, func(s *stream.Stream) error { return pipeline.New(s, pipeline.Options{Metadata: options}).Describe() })
}

// hoist is `hoist --offline`, without a cache. For Bun 1.5 it names no target, so that it warns of older ones.
func hoist(input, target, strategy string) (string, error) {
	options := pipeline.Options{Metadata: metadata.Options{Offline: true}, Strategy: hoisting.Strategy(strategy)}
	if release.Target(target) != release.Current {
		options.Target = release.Target(target)
	}
	return filter(input, func(s *stream.Stream) error { return pipeline.New(s, options).Hoist() })
}

// emit is bunemit.
func emit(input string) (string, error) {
	s, err := read(input, nil)
	if err != nil {
		return "", err
	}
	text, _, err := pipeline.New(s, pipeline.Options{}).Emit()
	return string(text), err
}

// check is `buncheck PATH`.
func check(input, path string, isJSON bool) (text string, agrees bool, err error) {
	s, err := read(input, nil)
	if err != nil {
		return "", false, err
	}
	result, err := pipeline.New(s, pipeline.Options{}).Check(path)
	if err != nil {
		return "", false, err
	}
	var plain style.Painter
	if text = report.Comparison(result, path, plain); isJSON {
		text = result.NDJSON()
	}
	return text, len(result.Differences) == 0, nil
}

// applyEdits is what --fix adds to a conversion.
func applyEdits(dir string, edits []*model.Edit) error {
	p := plan.New(dir)
	if err := p.Edit(".", edits); err != nil {
		return err
	}
	return p.Apply(context.Background())
}

// filter runs a stage on a stream, or on a new one if input is empty.
func filter(input string, stage func(*stream.Stream) error) (_ string, err error) {
	var output strings.Builder
	out := ndjson.NewWriter(&output)
	s := &stream.Stream{}
	if input != "" {
		if s, err = read(input, out); err != nil {
			return "", err
		}
	}
	s.OnAdd = func(record model.Record) {
		_ = out.Write(record) // the error sticks
	}
	if err := stage(s); err != nil {
		return "", err
	}
	_ = out.Write(&model.End{})
	err = out.Flush()
	return output.String(), err
}

// read passes each record on to out, unless that is nil.
func read(input string, out *ndjson.Writer) (*stream.Stream, error) {
	return stream.Read(strings.NewReader(input), "stdin", func(_ model.Record, raw string) (bool, error) {
		if out == nil {
			return true, nil
		}
		return true, out.WriteRaw(raw)
	})
}
