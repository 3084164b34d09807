package script

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// A translator works on one piece of shell text. Text inside it, as after `sh -c`, gets a translator of its own.
type translator struct {
	*Repository
	*survey
	// home is the project in which the text starts, or nil.
	home *Project
	text string
	at   Place
	position
	// depth counts the pieces of text around this one, and wrappers the commands around the current one.
	depth, wrappers int
	// isInSingleQuotes means that double quotes read better in what we write.
	isInSingleQuotes bool
	// usesBerryShell means that Berry's own shell ran the text.
	usesBerryShell bool
	// functions has those that the text defines.
	functions map[string]function
	// moves means that something in the text changes the folder.
	moves bool
	// folderVariables has the variables that hold a known folder.
	folderVariables map[string]string
	variables       map[string]*shellVariable
	// appendedAt is where a caller's arguments start, in a script's text that has them appended.
	appendedAt int
	// hasBun means that an earlier command has installed Bun, and isInstalled that one may have installed all packages.
	hasBun, isInstalled bool
	// searched has whether the text holds a word, once that has been asked.
	searched map[string]bool
	assumed  *assumption
	// needsGlobOptions means that bash must be told to expand patterns as Berry did.
	needsGlobOptions bool

	result Result
	// settled counts the changes that were made before the current command, and so cannot lie inside it.
	settled int
	trace   *trace
}

// Translate finds what must change in a piece of shell text.
func (r *Repository) Translate(text string, at Place) Result {
	known := r.survey()
	assumed := &assumption{yarnGoes: true}
	result := r.translate(text, at, known, assumed).result
	mayServeOthers := !result.NeedsBun && !areAllMoved(r.Projects)
	if assumed.wasUsed && (result.KeepsYarn || mayServeOthers) {
		assumed = &assumption{yarnGoes: !result.KeepsYarn, needsBoth: result.NeedsBun, servesOthers: mayServeOthers}
		return r.translate(text, at, known, assumed).result
	}
	return result
}

func (r *Repository) translate(text string, at Place, known *survey, assumed *assumption) *translator {
	t := &translator{
		Repository: r, survey: known, home: r.ProjectAround(cmp.Or(at.Folder, at.Project)), text: text, at: at,
		position: position{folder: at.Folder, environment: environmentOf(at.Variables)}, trace: &trace{}, assumed: assumed,
		isInstalled: at.IsInstalled, searched: map[string]bool{},
	}
	t.usesBerryShell = t.home.isBerry() && at.Script != ""
	t.translate()
	t.result.Scripts = t.scriptsRun()
	if at.IsDocument {
		t.result.Problems = slices.DeleteFunc(t.result.Problems, func(p Problem) bool { return p.Stops == model.StopsNothing })
	}
	slices.SortStableFunc(t.result.Problems, func(a, b Problem) int { return cmp.Compare(a.Offset, b.Offset) })
	slices.SortStableFunc(t.result.Commands, func(a, b Command) int { return cmp.Compare(a.Start, b.Start) })
	return t
}

// inner returns a translator for text that this one's runs, from where the shell is now.
func (t *translator) inner(text string) *translator {
	inner := &translator{
		Repository: t.Repository, survey: t.survey, home: t.home, text: text, at: t.at, position: t.position,
		depth: t.depth + 1, trace: &trace{}, assumed: t.assumed, hasBun: t.hasBun, isInstalled: t.isInstalled,
	}
	inner.searched = map[string]bool{"pnpm": t.textHas("pnpm")}
	inner.at.File, inner.at.TakesArguments = "", false
	return inner
}

func (t *translator) translate() {
	t.functions, t.folderVariables = map[string]function{}, map[string]string{}
	if len(t.text) > limit.Script {
		t.leaveUnparsed(&limit.TooLargeError{Max: limit.Script})
		return
	}
	file, err := parse(t.text, t.at.Templates)
	if err != nil && t.at.NoPOSIX {
		file, err = parse(t.readableLines(), t.at.Templates)
	}
	if err != nil {
		t.leaveUnparsed(err)
		return
	}
	t.usesBerryShell = t.usesBerryShell && fitsBerryShell(file)
	t.findFunctions(file)
	t.findVariables(file)
	t.statements(file.Stmts, site{takesList: true, isLast: true})
	t.result.Folder = t.folder
	if t.usesBerryShell {
		t.keepBerryShell(file)
	}
	if t.depth == 0 {
		t.checkGuard()
	}
	if t.depth == 0 && t.isScript() {
		t.skipAtInstall(file)
	}
	t.checkChanges()
}

// deepestNesting bounds the parser's recursion, which would otherwise end in a crash.
const deepestNesting = 1000

func parse(text string, templates []Template) (*syntax.File, error) {
	if nesting(text) > deepestNesting {
		return nil, fmt.Errorf("nested deeper than %d levels", deepestNesting)
	}
	if strings.ContainsRune(text, 0) {
		return nil, errors.New("it has a null byte")
	}
	return syntax.NewParser(syntax.Variant(syntax.LangBash)).Parse(strings.NewReader(textfile.MaskLegacy(mask(text, templates))), "")
}

func nesting(text string) (deepest int) {
	depth := 0
	for _, c := range []byte(text) {
		switch c {
		case '(', '{':
			depth++
			deepest = max(deepest, depth)
		case ')', '}':
			depth = max(depth-1, 0)
		}
	}
	return deepest
}

// mask puts a variable of the same length in place of each placeholder.
func mask(text string, templates []Template) string {
	for _, template := range templates {
		var out strings.Builder
		for {
			before, rest, isOpened := strings.Cut(text, template.Open)
			inside, after, isClosed := strings.Cut(rest, template.Close)
			if !isOpened || !isClosed || strings.Contains(inside, "\n") && template.Open == "<<" {
				break
			}
			out.WriteString(before + variableOfLength(len(template.Open)+len(inside)+len(template.Close)))
			text = after
		}
		text = out.String() + text
	}
	return text
}

func variableOfLength(length int) string {
	if length < len("${_}") {
		return "$" + strings.Repeat("_", length-1)
	}
	return "${" + strings.Repeat("_", length-len("${}")) + "}"
}

func (t *translator) leaveUnparsed(err error) {
	at := IndexOfYarn(t.text)
	if at < 0 && !t.usesBerryShell {
		return
	}
	reason := err.Error()
	if _, afterPosition, ok := strings.Cut(reason, ": "); ok {
		reason = afterPosition
	}
	t.leave(max(at, 0), finding.UnreadableShell, reason)
	t.result.KeepsYarn = at >= 0
	t.result.NeedsBun = at >= 0 && (t.home == nil || t.home.IsMoved)
}

// checkChanges gives up all changes unless they fit together and leave valid shell text.
func (t *translator) checkChanges() {
	changes := t.result.Changes
	if len(changes) == 0 {
		return
	}
	slices.SortStableFunc(changes, func(a, b Change) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})
	fit := true
	for i := 1; i < len(changes); i++ {
		fit = fit && changes[i-1].End <= changes[i].Start
	}
	if fit && !t.at.NoPOSIX {
		_, err := parse(t.result.Apply(t.text), t.at.Templates)
		fit = err == nil
	}
	if !fit {
		t.result.Changes, t.result.IsEmpty = nil, false
		t.result.KeepsYarn, t.result.ProvidesBun = t.result.KeepsYarn || IndexOfYarn(t.text) >= 0, false
		t.leave(changes[0].Start, finding.UnchangeableCall, "together with the commands around it")
	}
}

func (t *translator) replace(kind model.UseKind, start, end int, text, reason string) {
	if t.text[start:end] != text {
		change := span.Change{Start: start, End: end, Text: text}
		t.result.Changes = append(t.result.Changes, Change{Change: change, Kind: kind, Reason: reason})
	}
}

// current returns a part of the text with the changes that have been made inside it.
func (t *translator) current(start, end int) string {
	var inside []span.Change
	for _, c := range t.result.Changes[t.settled:] {
		if c.Start >= start && c.End <= end {
			inside = append(inside, span.Change{Start: c.Start - start, End: c.End - start, Text: c.Text})
		}
	}
	slices.SortStableFunc(inside, func(a, b span.Change) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
	for i := 1; i < len(inside); i++ {
		if inside[i].Start < inside[i-1].End {
			return "(" // no valid text, so that checkChanges gives up
		}
	}
	return span.Apply(t.text[start:end], inside)
}

// replaceAll is replace for a part of the text that may have changes inside it, which the new text takes over.
func (t *translator) replaceAll(kind model.UseKind, start, end int, text, reason string) {
	outside := slices.DeleteFunc(t.result.Changes[t.settled:], func(c Change) bool { return c.Start >= start && c.End <= end })
	t.result.Changes = t.result.Changes[:t.settled+len(outside)]
	t.replace(kind, start, end, text, reason)
}

func (t *translator) leave(at int, cause *finding.Cause, details ...string) {
	t.list(at, cause.With(details...))
}

func (t *translator) list(at int, item finding.Item) {
	t.result.Problems = append(t.result.Problems, Problem{Offset: at, Item: item})
	t.result.KeepsYarn = t.result.KeepsYarn || item.ID == finding.IndirectCall.ID
}

func (t *translator) textHas(word string) bool {
	has, isKnown := t.searched[word]
	if !isKnown {
		has = strings.Contains(t.text, word)
		t.searched[word] = has
	}
	return has
}

// isScript reports whether the text is, or is inside, a script of a package.json, which has the commands of
// node_modules on its PATH.
func (t *translator) isScript() bool { return t.at.Script != "" }
