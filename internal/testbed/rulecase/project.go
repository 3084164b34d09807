package rulecase

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"yarn2bun/internal/base/diag"
	"yarn2bun/pkg/model"
	"yarn2bun/pkg/ndjson"
)

// A project is a case with its short forms spelled out.
type project struct {
	*Case
	// known has the metadata of the "locked by" file, by an entry's first pattern.
	known map[string]model.Manifest
	// metas has the lines of the "meta" file, by id.
	metas map[string]string
}

func (c *Case) project(t *testing.T) *project {
	p := &project{Case: c, known: map[string]model.Manifest{}, metas: map[string]string{}}
	for name, format := range map[string]func([]entry) string{"locked by v1": v1Lockfile, "locked by berry": berryLockfile} {
		if !slices.ContainsFunc(c.Files, func(file txtar.File) bool { return file.Name == name }) {
			continue
		}
		entries := parseLocked(c.Take(name))
		c.Files = append(c.Files, txtar.File{Name: "yarn.lock", Data: []byte(format(entries))})
		if name == "locked by v1" { // a hash may be absent only for a package of the configured registry
			c.Files = append(c.Files, txtar.File{Name: ".npmrc", Data: []byte("registry=" + registry + "\n" + c.Take(".npmrc"))})
		}
		for _, e := range entries {
			p.known[e.patterns[0]] = e.meta()
		}
	}
	isBerry := slices.ContainsFunc(c.Files, func(file txtar.File) bool { return strings.Contains(string(file.Data), "__metadata:") })
	if isBerry { // without this setting, every case would warn of Plug'n'Play
		settings := c.Take(".yarnrc.yml") + "nodeLinker: node-modules\n"
		c.Files = append(c.Files, txtar.File{Name: ".yarnrc.yml", Data: []byte(settings)})
	}
	for line := range strings.Lines(c.Take("meta")) {
		var meta struct{ ID string }
		if err := json.Unmarshal([]byte(line), &meta); err != nil {
			t.Fatalf("in the meta file: %v", err)
		}
		p.metas[meta.ID] = `{"type":"meta",` + strings.TrimSpace(line)[1:]
	}
	return p
}

// A conversion is a project on disk, and the stream that hoist has made of it.
type conversion struct {
	options
	dir     string
	stream  string
	records []model.Record
}

// run returns the text that a case expects for one target.
func (p *project) run(t *testing.T, suite Suite, o options) string {
	dir := p.Write(t)
	var lines []string
	c, err := p.convert(dir, o)
	if err == nil {
		lines, err = suite.show(c)
	}
	if err != nil {
		lines = ShowError(err)
	} else if !suite.hasOwnLockfile {
		if err := p.verify(c); err != nil {
			t.Errorf("for Bun %s: %v", o.target, err)
		}
	}
	return Text(lines, dir+string(filepath.Separator), "")
}

// Text joins the lines of a result, and replaces pairs of old and new text in it.
func Text(lines []string, oldNew ...string) string {
	if len(lines) == 0 {
		return "nothing\n"
	}
	return strings.NewReplacer(oldNew...).Replace(strings.Join(lines, "\n")) + "\n"
}

// ShowError returns the lines that stand for an error in a result.
func ShowError(err error) (lines []string) {
	for _, problem := range diag.List(err) {
		lines = append(lines, "error: "+problem.Error(), "  remedy: "+problem.Remedy)
	}
	return lines
}

// convert is `ylparse | hoist`, with the case's metadata in place of pkgmeta's.
func (p *project) convert(dir string, o options) (*conversion, error) {
	stream, err := Parse(dir)
	if err != nil {
		return nil, err
	}
	if stream, err = p.describe(stream); err != nil {
		return nil, err
	}
	if stream, err = hoist(stream, o.target, o.strategy); err != nil {
		return nil, err
	}
	records, err := Records(stream)
	return &conversion{o, dir, stream, records}, err
}

// Records decodes a stream.
func Records(stream string) (records []model.Record, err error) {
	for reader := ndjson.NewReader(strings.NewReader(stream)); ; {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return records, nil
		} else if err != nil {
			return nil, err
		}
		records = append(records, record)
	}
}

// only returns the records of one type.
func only[R model.Record](records []model.Record) (list []R) {
	for _, record := range records {
		if r, ok := record.(R); ok {
			list = append(list, r)
		}
	}
	return list
}

// describe adds a meta record for each package but the folders, which hoist reads from the project.
func (p *project) describe(stream string) (string, error) {
	records, err := Records(stream)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	out := ndjson.NewWriter(&text)
	for _, record := range records[:len(records)-1] {
		_ = out.Write(record) // the error sticks
	}
	described := map[string]bool{}
	for _, e := range only[*model.Entry](records) {
		if described[e.ID] || slices.Contains([]model.Kind{model.KindWorkspace, model.KindFolder, model.KindLink}, e.Kind) {
			continue
		}
		described[e.ID] = true
		if line, isGiven := p.metas[e.ID]; isGiven {
			_ = out.WriteRaw(line)
			continue
		}
		manifest, isKnown := p.known[e.Patterns[0]]
		if !isKnown {
			manifest = p.known[strings.Replace(e.Patterns[0], "@npm:", "@", 1)]
		}
		_ = out.Write(&model.Meta{ID: e.ID, Manifest: manifest})
	}
	_ = out.Write(&model.End{})
	err = out.Flush()
	return text.String(), err
}

// verify checks what holds for every project that converts.
func (p *project) verify(first *conversion) error {
	lockfile, err := emit(first.stream)
	if err != nil {
		return fmt.Errorf("bunemit refuses the result: %w", err)
	}
	fixed := first
	if edits := only[*model.Edit](first.records); len(edits) > 0 {
		if err := applyEdits(first.dir, edits); err != nil {
			return fmt.Errorf("the edits cannot be made: %w", err)
		}
		if fixed, err = p.convert(first.dir, first.options); err != nil {
			return fmt.Errorf("after the edits, the project no longer converts: %w", err)
		}
		if more := showEdits(fixed); len(more) > 0 {
			return fmt.Errorf("after the edits, it asks for more:\n%s", Text(more))
		}
		if again, err := emit(fixed.stream); err != nil || again != lockfile {
			return errors.Join(err, fmt.Errorf("after the edits, bun.lock changes from\n%s\nto\n%s", lockfile, again))
		}
	}
	path := filepath.Join(first.dir, "bun.lock")
	if err := os.WriteFile(path, []byte(lockfile), 0o666); err != nil {
		return err
	}
	report, agrees, err := check(fixed.stream, path, false)
	if err == nil && !agrees {
		return fmt.Errorf("buncheck does not agree with our own file:\n%s\n%s", report, lockfile)
	}
	return err
}
