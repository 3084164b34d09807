package scan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// File is one file, and what has been found in it. Offsets count the bytes of Text.
type File struct {
	*Scan
	Path string
	// Text is UTF-8 without a byte-order mark, and has the file's own line ends.
	Text  string
	Owner repo.Owner
	// Project is the moved project that has the file, or nil.
	Project *Project
	// Doc is the file in the format of its kind.
	Doc *doc.Document
	// Holds, if set, is a further check of the changes, for a format that Doc does not know.
	Holds func(changes []span.Change) bool
	// Stops is what fails if something in this file is not done, unless its cause says.
	Stops model.Stops
	// CommentMark starts a comment. It is "" if comments are not to follow the lines below them.
	CommentMark string

	found  finding.Set
	groups []group
	seen   map[string]bool
	later  []func()
	tidied []span.Change
	lines  span.Lines
	counts map[string]int
	// withoutScripts is what the texts run whose installs get --ignore-scripts in place of a variable.
	withoutScripts reach.Run
	// installsWithScripts means that some other text installs.
	installsWithScripts bool
}

// A group is edits that are made together or not at all.
type group struct {
	edits []doc.Edit
	// labels has one for each change. The last also serves any further ones.
	labels []label
	// isTidying means that nothing is listed if it is dropped.
	isTidying bool
}

type label struct {
	kind   model.UseKind
	reason string
}

// Open reads a file. It returns nil for one that is absent, binary, huge or a link.
func (s *Scan) Open(name string) *File {
	text, err := s.Repo.Read(name)
	if err != nil || s.Repo.IsLink(name) {
		return nil
	}
	f := &File{Scan: s, Path: name, Text: text, Owner: s.Repo.Owner(name), Stops: model.StopsScript}
	if f.Owner.Project != nil {
		f.Project = s.byRoot[f.Owner.Project.Root]
	}
	return f
}

// At returns the file and line of an offset.
func (f *File) At(offset int) model.Source {
	if f.lines == nil {
		f.lines = span.LinesOf(f.Text)
	}
	return model.Source{File: f.Path, Line: f.lines.At(offset)}
}

// Count returns how often the file has a text. Each of many jobs may ask, so it remembers.
func (f *File) Count(text string) int {
	if f.counts == nil {
		f.counts = map[string]int{}
	}
	if _, isKnown := f.counts[text]; !isKnown {
		f.counts[text] = strings.Count(f.Text, text)
	}
	return f.counts[text]
}

// MayDropYarn reports whether a machine of this file can do without Yarn and Corepack, which also provides pnpm.
func (f *File) MayDropYarn(facts reach.Facts) bool {
	return !facts.Has(reach.KeepsYarn) && f.Count("pnpm") == 0
}

// Edit reports edits of Doc that belong together.
func (f *File) Edit(kind model.UseKind, reason string, edits ...doc.Edit) {
	f.add(group{edits: edits, labels: []label{{kind, reason}}})
}

// Tidy is Edit for edits that only a reader gains from, such as those of a comment or a name.
func (f *File) Tidy(edits ...doc.Edit) {
	f.add(group{edits: edits, labels: []label{{model.UseSetting, "it speaks of Yarn"}}, isTidying: true})
}

// Together joins the edits that a function reports, so that all are made or none.
func (f *File) Together(report func()) {
	count := len(f.groups)
	if report(); len(f.groups) == count {
		return
	}
	var all group
	for _, g := range f.groups[count:] {
		all.edits = append(all.edits, g.edits...)
		for i := range max(len(g.changes()), 1) {
			all.labels = append(all.labels, g.labels[min(i, len(g.labels)-1)])
		}
	}
	f.groups = append(f.groups[:count], all)
}

// add ignores a repeat, as when an anchor lets several places share one node.
func (f *File) add(g group) {
	g.edits = slices.DeleteFunc(g.edits, func(e doc.Edit) bool { return len(e.Changes) == 0 && !e.IsImpossible })
	if len(g.edits) == 0 {
		return
	}
	key := fmt.Sprint(g.edits[0].At, g.changes())
	if f.seen == nil {
		f.seen = map[string]bool{}
	}
	if !f.seen[key] {
		f.seen[key], f.groups = true, append(f.groups, g)
	}
}

func (g group) changes() (all []span.Change) {
	for _, e := range g.edits {
		all = append(all, e.Changes...)
	}
	return all
}

// Leave reports an item for the user.
func (f *File) Leave(offset int, item finding.Item) {
	f.found.Add(item.Stopping(f.Stops).At(f.At(offset)))
}

// Need reports a package or a command that code in a folder takes from node_modules.
func (f *File) Need(kind model.NeedKind, name, folder string, offset int, isDev bool) {
	f.found.Add(&model.Need{Kind: kind, Name: strings.Clone(name), Folder: folder, Dev: isDev, Source: f.At(offset)})
}

// Runs notes what the file does when it is run as a whole.
func (f *File) Runs(run reach.Run) { f.Graph.Add(reach.Key{File: f.Path}, run) }

// Later has a function called once all files are read, when the Graph answers questions.
func (f *File) Later(work func()) { f.later = append(f.later, work) }

// IsWaiting reports whether Finish must wait until the Graph is closed.
func (f *File) IsWaiting() bool { return len(f.later) > 0 }

// Finish checks the edits, and returns the records of the file in the order of its lines.
func (f *File) Finish() finding.Set {
	for ; len(f.later) > 0; f.later = f.later[1:] { // work may add more
		f.later[0]()
	}
	kept := f.check(nil, f.groups)
	count := len(f.groups)
	f.tidyComments(kept)
	f.recordAll(f.check(kept, f.groups[count:]))
	slices.SortStableFunc(f.found.Needs, func(a, b *model.Need) int { return a.Line - b.Line })
	return f.found
}

// check returns the kept groups with those of the candidates that do what they mean. It lists the others.
func (f *File) check(kept, candidates []group) []group {
	tries := 200 // Each reads the whole file, so a file in which all goes wrong must not take one for each edit.
	var try func(some []group)
	try = func(some []group) {
		switch tries--; {
		case len(some) == 0:
		case tries > 0 && f.holds(slices.Concat(kept, some)):
			kept = append(kept, some...)
		case len(some) > 1:
			try(some[:len(some)/2])
			try(some[len(some)/2:])
		case !some[0].isTidying:
			f.Leave(some[0].edits[0].At, finding.UnsafeEdit.With(some[0].purpose()))
		}
	}
	try(candidates)
	return kept
}

func (f *File) holds(groups []group) bool {
	var edits []doc.Edit
	var changes []span.Change
	for _, g := range groups {
		edits = append(edits, g.edits...)
		for _, change := range g.changes() {
			changes = append(changes, change.Narrow(f.Text))
		}
	}
	_, ok := f.Doc.Apply(edits...)
	return ok && (f.Holds == nil || f.Holds(changes))
}

// purpose says what the group was for.
func (g group) purpose() string { return cmp.Or(g.labels[0].reason, "this relies on Yarn") }

// recordAll reports a use for each change. Where the records of neighbours would not fit together, as when one removes
// the text that the other is tied to, the file gets one use for all.
func (f *File) recordAll(groups []group) {
	var all []span.Change
	for _, g := range groups {
		for i, change := range g.changes() {
			f.record(change, g.labels[min(i, len(g.labels)-1)])
			all = append(all, change.Narrow(f.Text))
		}
	}
	slices.SortStableFunc(f.found.Uses, func(a, b *model.Use) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) })
	if len(all) < 2 || len(all) != len(f.found.Uses) {
		return
	}
	wanted := span.Apply(f.Text, all)
	if got, err := plan.Rewrite(f.Text, f.found.Uses); err != nil || got != wanted {
		f.found.Uses = nil
		f.record(span.Change{End: len(f.Text), Text: wanted}.Narrow(f.Text), groups[0].labels[0])
	}
}

// record reports a use. A change that only inserts is tied to the text beside it, so that its record can be checked.
func (f *File) record(c span.Change, l label) {
	if f.Text[c.Start:c.End] == c.Text {
		return
	}
	if !fitsRecord(f.Text[c.Start:c.End]) || !fitsRecord(c.Text) {
		c = c.Narrow(f.Text)
	}
	if c.Start == c.End {
		c = f.anchor(c)
	}
	old := f.Text[c.Start:c.End]
	if old == "" || !fitsRecord(old) || !fitsRecord(c.Text) {
		f.Leave(c.Start, finding.UnsafeEdit.With("this relies on Yarn, and has a URL with credentials or bytes that are not UTF-8"))
		return
	}
	at := f.At(c.Start)
	column := c.Start - f.lines[at.Line-1] + 1
	f.found.Add(&model.Use{Kind: l.kind, Source: at, Column: column, Text: old, Replacement: c.Text, Reason: l.reason})
}

// fitsRecord reports whether a record can hold text as it is.
func fitsRecord(text string) bool { return secret.Hide(text) == text && utf8.ValidString(text) }

// anchor widens an insertion by the word after it or, at the end of the file, by the last word.
func (f *File) anchor(c span.Change) span.Change {
	const space = " \t\r\n"
	rest := f.Text[c.Start:]
	if rest == "" {
		start := strings.LastIndexAny(strings.TrimRight(f.Text, space), space) + 1
		return span.Change{Start: start, End: c.End, Text: f.Text[start:] + c.Text}
	}
	size := len(rest) - len(strings.TrimLeft(rest, space))
	if n := strings.IndexAny(rest[size:], space); n >= 0 {
		rest = rest[:size+n]
	}
	return span.Change{Start: c.Start, End: c.End + len(rest), Text: c.Text + rest}
}
