package rulecase

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/pkg/model"
)

// showBinding has a line "DEPENDENT > NAME = PACKAGE (remarks)" for each edge.
func showBinding(c *conversion) (lines []string, _ error) {
	for _, e := range only[*model.Edge](c.records) {
		lines = append(lines, showEdge(e))
	}
	// Whether older releases of Bun can use the result is no matter of binding.
	return append(lines, ShowWarnings(c.records, diag.OlderBun)...), nil
}

func showEdge(e *model.Edge) string {
	var remarks []string
	remark := func(applies bool, text string) {
		if applies {
			remarks = append(remarks, text)
		}
	}
	remark(e.Group != model.Prod, string(e.Group))
	remark(e.Bundled, "bundled")
	remark(e.Resolution != "", "by the resolution "+e.Resolution)
	remark(e.Unmet, "unmet")
	remark(e.MetInYarn, "met in Yarn")
	line := fmt.Sprintf("%s > %s = %s", shortID(e.From), e.Name, cmp.Or(shortID(e.To), "nothing"))
	if len(remarks) > 0 {
		line += " (" + strings.Join(remarks, ", ") + ")"
	}
	return line
}

func shortID(id string) string {
	if id == model.RootID {
		return "root"
	}
	return id
}

func showAdapting(c *conversion) ([]string, error) {
	lines := showEdits(c)
	layout := only[*model.Layout](c.records)[0]
	for _, rule := range layout.Overrides {
		selector := strings.TrimPrefix(rule.Parent+" > "+rule.Selector, " > ")
		lines = append(lines, "override "+selector+" = "+rule.Value)
	}
	for _, catalog := range layout.Catalogs {
		for _, entry := range catalog.Ranges {
			lines = append(lines, fmt.Sprintf("catalog:%s %s = %s", catalog.Name, entry.Name, entry.Value))
		}
	}
	lines = append(lines, showLists(layout)...)
	return append(lines, ShowWarnings(c.records)...), nil
}

// showEdits has two lines for each edit: what changes, and why.
func showEdits(c *conversion) (lines []string) {
	for _, e := range only[*model.Edit](c.records) {
		path := strings.Join(e.Path, ".")
		var change string
		switch {
		case e.KeepLast:
			change = "keep the last " + path
		case len(e.MoveTo) > 0:
			change = "move " + path + " to " + strings.Join(e.MoveTo, ".")
		case e.Remove:
			change = "remove " + path
		case path == "":
			var content string
			_ = json.Unmarshal([]byte(e.Value), &content) // making the edit fails if this does
			change = "write" + strings.ReplaceAll("\n"+strings.TrimSuffix(content, "\n"), "\n", "\n  | ")
		default:
			change = path + " = " + e.Value
		}
		lines = append(lines, "edit "+e.File+": "+change, "  because "+e.Reason)
	}
	return lines
}

func showLists(layout *model.Layout) (lines []string) {
	for _, name := range layout.TrustedDependencies {
		lines = append(lines, "trusted "+name)
	}
	for _, patch := range layout.PatchedDependencies {
		lines = append(lines, "patched "+patch.Name+" with "+patch.Value)
	}
	return lines
}

// showHoisting has a line "KEY = PACKAGE" for each key, in the order of bun.lock, and then the peers.
func showHoisting(c *conversion) (lines []string, _ error) {
	for _, key := range only[*model.Key](c.records) {
		line := key.Key + " = " + shortID(key.ID)
		if key.Bundled {
			line += " (bundled)"
		}
		if key.Path != "" {
			line += " (as " + key.Path + ")"
		}
		lines = append(lines, line)
	}
	for _, e := range only[*model.Edge](c.records) {
		if e.Group.IsPeer() {
			lines = append(lines, showEdge(e))
		}
	}
	lines = append(lines, showLists(only[*model.Layout](c.records)[0])...)
	return append(lines, ShowWarnings(c.records)...), nil
}

func showPrinting(c *conversion) ([]string, error) {
	lockfile, err := emit(c.stream)
	return []string{strings.TrimSuffix(lockfile, "\n")}, err
}

func showChecking(c *conversion) ([]string, error) {
	report, _, err := check(c.stream, filepath.Join(c.dir, "bun.lock"), c.isJSON)
	return []string{strings.TrimSuffix(report, "\n")}, err
}

// ShowWarnings returns a line for each warning among the records, except those with one of the ids.
func ShowWarnings(records []model.Record, except ...diag.ID) (lines []string) {
	for _, w := range only[*model.Warning](records) {
		if !slices.Contains(except, diag.ID(w.ID)) {
			lines = append(lines, "warning "+w.ID+": "+diag.Locate(w.Source, w.Message))
		}
	}
	return lines
}
