package scan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// Shell is a piece of shell text with its translation.
type Shell struct {
	script.Result
	Run  reach.Run
	Text string
	At   script.Place
	// Node has the text, from its byte Start on. For a list of words it is the first.
	Node  *doc.Node
	Start int

	file  *File
	words []*doc.Node
	// settled are the changes that Settle has added.
	settled []script.Change
}

// Place describes shell text of this file that starts in a folder, which is "" if it is not known.
func (f *File) Place(folder string) script.Place {
	at := script.Place{Folder: folder}
	if f.Owner.Project != nil {
		at.Project = f.Owner.Project.Root
	}
	return at
}

// Near gives a place whose folder is not known the project that the end of a path on its machine names, if any does.
func (f *File) Near(at script.Place, onMachine string) script.Place {
	for rest := strings.TrimRight(onMachine, "/"); rest != "" && at.Folder == ""; _, rest, _ = strings.Cut(rest, "/") {
		if len(f.Repo.Below(rest)) == 0 {
			continue
		}
		if p := f.Repo.OwnerOfFolder(rest).Project; p != nil {
			at.Project = p.Root
		}
		break
	}
	return at
}

// PlaceInCI is Place for a job, where Berry's plain install refuses to change the lockfile unless it is told otherwise.
func (f *File) PlaceInCI(folder string) script.Place {
	at := f.Place(folder)
	at.KeepsSetup, at.ImmutableInstalls = true, true
	for _, p := range f.ProjectsUnder(cmp.Or(folder, ".")) {
		at.ImmutableInstalls = at.ImmutableInstalls && p.Setting("enableImmutableInstalls") != "false"
	}
	return at
}

// Read translates the shell text in a string of Doc. It reports nothing yet.
func (f *File) Read(node *doc.Node, at script.Place) *Shell {
	return f.ReadPart(node, 0, len(node.Value()), at)
}

// ReadPart is Read for a part of the string.
func (f *File) ReadPart(node *doc.Node, start, end int, at script.Place) *Shell {
	s := f.ReadText(node.Value()[start:end], at)
	s.Node, s.Start = node, start
	return s
}

// ReadText translates text that has no place in the file, and so cannot be reported.
func (f *File) ReadText(text string, at script.Place) *Shell {
	if value, isSet := at.Variables["YARN_ENABLE_IMMUTABLE_INSTALLS"]; isSet {
		at.ImmutableInstalls = value == "true" || value == "1"
	}
	at.IgnoresScripts = f.turnsScriptsOff(at.Variables)
	s := &Shell{Text: text, At: at, file: f}
	s.Take(f.Scripts.Translate(text, at))
	f.noteInstalls(s)
	return s
}

// Take gives the text a translation.
func (s *Shell) Take(result script.Result) {
	s.Result, s.Run = result, s.file.runOf(result, s.At)
	for _, root := range result.SkipsPrepare {
		if !s.At.IsDocument {
			s.file.skipsPrepare.Store(root, true)
		}
	}
	for _, name := range result.GivesArguments {
		s.file.getsArguments.Store(name, true)
	}
}

// GetsArguments reports whether some text gives arguments to a script that DependsOnArguments. It is for work that
// waits for the Graph.
func (s *Scan) GetsArguments(name script.ScriptName) bool {
	_, gets := s.getsArguments.Load(name)
	return gets
}

// Settle adds changes for the calls that only the caller could work out, so that no call of Yarn is left.
func (s *Shell) Settle(changes []script.Change) {
	s.settled, s.Changes, s.Problems, s.KeepsYarn, s.NeedsBun = changes, append(s.Changes, changes...), nil, false, true
	s.Take(s.Result)
}

// SkipsPrepare reports whether some text installs the project at a root for production, which under Yarn v1 skipped the
// root's `prepare`. It is for work that waits for the Graph.
func (s *Scan) SkipsPrepare(root string) bool {
	_, skips := s.skipsPrepare.Load(root)
	return skips
}

// Translate reads and reports the shell text in a string, which runs when the file does.
func (f *File) Translate(node *doc.Node, at script.Place) *Shell {
	s := f.Read(node, at)
	s.Report()
	f.Runs(s.Run)
	return s
}

// Report turns the changes into an edit, the problems into items, and the commands into needs.
func (s *Shell) Report() {
	f := s.file
	offset := func(at int) int { return s.Node.Offset(s.Start + at) }
	if s.words != nil {
		offset = func(int) int { return s.Node.Start() }
		s.reportWords()
	} else if len(s.Changes) > 0 {
		g := group{}
		inner := make([]span.Change, len(s.Changes))
		for i, c := range s.Changes {
			inner[i] = span.Change{Start: s.Start + c.Start, End: s.Start + c.End, Text: c.Text}
			g.labels = append(g.labels, label{c.Kind, c.Reason})
		}
		g.edits = []doc.Edit{s.Node.Change(inner...)}
		f.add(g)
	}
	for _, problem := range s.Problems {
		f.Leave(offset(problem.Offset), problem.Item)
	}
	for _, command := range s.Commands {
		s.listStockContainer(command, offset(command.Start))
		if folder := cmp.Or(command.Folder, s.At.Project); mayBeFromPackage(command.Name) && folder != "" {
			f.Need(model.NeedCommand, command.Name, folder, offset(command.Start), true)
		}
	}
}

// mayBeFromPackage reports whether a command's name may be one in node_modules/.bin.
func mayBeFromPackage(name string) bool {
	switch name {
	case "", "yarn", "bun", "node", "npm", "npx", "git", "sh", "bash", "env", ".", ":", "[", "test", "true", "false", "echo",
		"printf", "set", "unset", "shift", "read", "source", "exec", "eval", "trap", "command", "wait", "pwd", "dirname":
		return false
	}
	return !strings.ContainsAny(name, `/\ `)
}

// DropYarnSetup translates the text again, without the commands that only provide Yarn. It reports whether the text
// had no other job, and then leaves it to the caller to remove it as a whole.
func (s *Shell) DropYarnSetup() (isEmpty bool) {
	mayProvide := func(c script.Command) bool { // also among other packages, as in `apk add git yarn`
		return script.ProvidesYarn(c) || c.Name != "yarn" && slices.Contains(c.Arguments, "yarn")
	}
	if s.words != nil || !slices.ContainsFunc(s.Commands, mayProvide) {
		return false
	}
	result := s.file.withoutSetup().Translate(s.Text, s.At)
	if !result.IsEmpty {
		if s.Result = result; s.settled != nil {
			s.Settle(s.settled)
		}
	}
	return result.IsEmpty
}

// OnlyProvidesYarn reports whether the text has no other job than to make Yarn available.
func (s *Shell) OnlyProvidesYarn() bool {
	trial := *s
	return trial.DropYarnSetup()
}

// ReadWords translates a command that is given as a list of words, as in ["yarn", "start"] or ["sh", "-c", "…"].
func (f *File) ReadWords(words []*doc.Node, at script.Place) *Shell {
	values := make([]string, len(words))
	for i, word := range words {
		values[i] = word.Value()
	}
	if i := ShellTextIn(values); i >= 0 {
		return f.Read(words[i], at)
	}
	at.NoPOSIX = true
	s := f.ReadText(JoinWords(values), at)
	s.Node, s.words = words[0], words
	return s
}

func (s *Shell) reportWords() {
	if len(s.Changes) == 0 {
		return
	}
	values := make([]string, len(s.words))
	for i, word := range s.words {
		values[i] = word.Value()
	}
	replaced, words := s.NewWords(values)
	var edits []doc.Edit
	for i := range min(replaced, len(words)) {
		edits = append(edits, s.words[i].Set(words[i]))
	}
	last := s.words[replaced-1]
	switch more := words[min(replaced, len(words)):]; {
	case len(words) < replaced:
		edits = append(edits, doc.Remove(s.words[len(words):replaced]...))
	case len(more) == 0:
	case last.Parent.Is(doc.Sequence):
		for _, word := range more {
			edits = append(edits, last.Parent.Insert(last.Index()+1, doc.Text(word)))
		}
	case replaced < len(s.words): // the program stands apart from the list of its arguments
		for _, word := range more {
			edits = append(edits, s.words[replaced].Parent.Insert(0, doc.Text(word)))
		}
	default:
		edits = []doc.Edit{{IsImpossible: true, At: last.Start()}}
	}
	s.file.Edit(model.UseCall, "", edits...)
}

// ShellTextIn returns which of the words is text for a shell, as in ["tini", "--", "sh", "-c", "…"], or -1.
func ShellTextIn(words []string) int {
	for i := 2; i < len(words); i++ {
		if flags := words[i-1]; IsShell(words[i-2]) && strings.HasPrefix(flags, "-") && strings.Contains(flags, "c") {
			return i
		}
	}
	return -1
}

// JoinWords returns a list of words as shell text. A stand-in takes the place of each that a shell would not take as it is.
func JoinWords(words []string) string {
	spelled := make([]string, len(words))
	for i, word := range words {
		spelled[i] = standIn(i, word)
	}
	return strings.Join(spelled, " ")
}

func standIn(index int, word string) string {
	if word == "" || strings.ContainsAny(word, "\"'`$\\&|;<>(){}*?#~ \t\r\n") {
		return fmt.Sprintf("argument-%d-of-the-list", index)
	}
	return word
}

// NewWords returns the words that take the place of the first old ones, for a text that JoinWords made.
func (s *Shell) NewWords(old []string) (replaced int, words []string) {
	words, replaced = strings.Fields(s.Apply(s.Text)), len(old)
	for replaced > 1 && len(words) > 1 && words[len(words)-1] == standIn(replaced-1, old[replaced-1]) {
		replaced, words = replaced-1, words[:len(words)-1]
	}
	for i, word := range old {
		if at := slices.Index(words, standIn(i, word)); at >= 0 {
			words[at] = word
		}
	}
	return replaced, words
}
