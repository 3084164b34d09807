package kinds

import (
	"slices"
	"strings"

	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

const pinsTools = "the project takes its tools' versions from this file"

// readToolVersions reads the file of asdf, whose lines are a tool and its versions.
func readToolVersions(f *scan.File, base string) {
	if !f.IsAboveProject(base) {
		return
	}
	lines := map[string]span.Change{}
	var names []string
	for start, line := range span.EachLine(f.Text) {
		if words := strings.Fields(line); len(words) > 1 && words[0][0] != '#' {
			lines[words[0]], names = span.Change{Start: start, End: start + len(line)}, append(names, words[0])
		}
	}
	yarn, dropsYarn := lines["yarn"]
	_, hasBun := lines["bun"]
	dropsYarn = dropsYarn && !f.StaysOnYarn(base)
	lineEnd := span.LineEnd(f.Text)
	added := span.Change{Start: len(f.Text), End: len(f.Text), Text: "bun " + f.BunVersion + lineEnd}
	switch i := slices.IndexFunc(names, func(name string) bool { return name > "bun" }); {
	case hasBun || len(names) == 0:
		added = span.Change{}
	case slices.IsSorted(names) && i >= 0 && (!dropsYarn || names[i] != "yarn"):
		added.Start, added.End = lines[names[i]].Start, lines[names[i]].Start
	case dropsYarn:
		code, _, _ := strings.Cut(f.Text[yarn.Start:yarn.End], "#")
		end := yarn.Start + len(strings.TrimRight(code, " \t\r\n"))
		added, dropsYarn = span.Change{Start: yarn.Start, End: end, Text: "bun " + f.BunVersion}, false
	case !strings.HasSuffix(f.Text, "\n"):
		added.Text = lineEnd + added.Text
	}
	if dropsYarn {
		f.Edit(model.UseSetting, namesYarn, f.Doc.Root().Change(yarn))
	}
	if added.Text != "" {
		f.Edit(model.UseSetting, pinsTools, f.Doc.Root().Change(added))
	}
}

func readMise(f *scan.File, base string) {
	tools := f.Doc.Root().Get("tools")
	if !f.IsAboveProject(strings.TrimSuffix(strings.TrimSuffix(base, ".config"), "/")) || !tools.Is(doc.Mapping) {
		return
	}
	yarn := tools.First("yarn|npm:yarn")
	if f.StaysOnYarn(base) {
		yarn = nil
	}
	switch {
	case tools.Get("bun") != nil:
		f.Edit(model.UseSetting, namesYarn, doc.Remove(yarn))
	case yarn != nil:
		f.Edit(model.UseSetting, namesYarn, yarn.Rename("bun"), yarn.Replace(doc.Text(f.BunVersion)))
	default:
		f.Edit(model.UseSetting, pinsTools, tools.Append(doc.Text(f.BunVersion).Named("bun")))
	}
}
