package settings

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/project/decide/tools"
	"yarn2bun/pkg/model"
)

// largestSearched is the size in bytes above which a file is taken for data.
const largestSearched = 1 << 20

// search calls visit for each line of the project's files that has a text. Documents and comments do not count.
func (c *carrier) search(text string, visit func(line string, at model.Source)) {
	for _, name := range c.Files {
		const unsearched = " .md .mdx .markdown .rst .txt .lock .snap .svg .png .jpg .jpeg .gif .webp .woff .woff2 .ttf .zip .css "
		if extension := path.Ext(name); extension != "" && strings.Contains(unsearched, " "+extension+" ") {
			continue
		}
		if info, err := os.Lstat(filepath.Join(c.Root, name)); err != nil || !info.Mode().IsRegular() || info.Size() > largestSearched {
			continue
		}
		content := c.read(name)
		if !strings.Contains(content, text) {
			continue
		}
		for i, line := range strings.Split(content, "\n") {
			line = strings.TrimSpace(line)
			if strings.Contains(line, text) && !strings.HasPrefix(line, "#") && !strings.HasPrefix(line, "//") {
				visit(line, model.Source{File: name, Line: i + 1})
			}
		}
	}
}

// calls returns the places where a command is followed by a subcommand. The command may have a path and a version,
// and flags may stand between the two.
func (c *carrier) calls(command, subcommand string) (places []model.Source) {
	c.search(subcommand, func(line string, at model.Source) {
		words := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t\"'`,[]();&|", r) })
		words = slices.DeleteFunc(words, func(word string) bool { return strings.HasPrefix(word, "-") })
		for i := 1; i < len(words); i++ {
			if name, _, _ := strings.Cut(path.Base(words[i-1]), "@"); name == command && words[i] == subcommand {
				places = append(places, at)
				return
			}
		}
	})
	return places
}

// findSubcommands adds a need for the first call of each subcommand that the project's tools make worth a search.
func (c *carrier) findSubcommands() {
	var wanted []string
	for _, row := range tools.Rows() {
		if row.Subcommand != "" && len(c.Locked[row.Package]) > 0 {
			wanted = append(wanted, row.Subcommand)
		}
	}
	if len(c.Locked[tools.Changesets]) > 0 {
		wanted = append(wanted, tools.ChangesetsPublish, tools.BerryPublish)
	}
	if c.Dialect == model.Berry && slices.ContainsFunc(c.Workspaces, c.asksForProvenance) {
		wanted = append(wanted, tools.BerryPublish)
	}
	slices.Sort(wanted)
	for _, name := range slices.Compact(wanted) {
		if at, isCalled := c.firstCall(name); isCalled {
			c.found.Add(&model.Need{Kind: model.NeedSubcommand, Name: name, Folder: ".", Dev: true, Source: at})
		}
	}
}

func (c *carrier) asksForProvenance(w *model.Workspace) bool {
	return strings.Contains(c.read(w.File), `"provenance"`)
}

// firstCall finds a call such as "turbo prune". In one with three words, other words may follow the first.
func (c *carrier) firstCall(name string) (model.Source, bool) {
	words := strings.Fields(name)
	for _, at := range c.calls(words[len(words)-2], words[len(words)-1]) {
		line := strings.Split(c.read(at.File), "\n")[at.Line-1]
		if before, _, _ := strings.Cut(line, words[len(words)-2]+" "+words[len(words)-1]); len(words) == 2 || isInCallOf(before, words[0]) {
			return at, true
		}
	}
	return model.Source{}, false
}

// isInCallOf reports whether the last command that a piece of shell text starts names a program.
func isInCallOf(text, program string) bool {
	return strings.Contains(text[strings.LastIndexAny(text, ";&|")+1:], program+" ")
}
