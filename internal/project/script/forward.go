package script

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
)

// forward translates the calls among the arguments of a script, as in `yarn with-env yarn test`. A package manager
// appends the arguments to the script's text, so they are read in that place.
func (t *translator) forward(owner *Workspace, script string, arguments []word) {
	arguments = slices.DeleteFunc(slices.Clone(arguments), word.isMade)
	if !slices.ContainsFunc(arguments, namesYarn) || arguments[len(arguments)-1].end <= t.appendedAt {
		return
	}
	head := strings.TrimSpace(owner.scriptText(script)) + " "
	start, end := arguments[0].start, arguments[len(arguments)-1].end
	// Yarn v1 may have dropped a "--" between the words, and an expansion has been translated where it stands.
	isPlain := slices.IndexFunc(arguments, func(w word) bool { return strings.ContainsAny(w.value, "(`") && !w.isFixed }) < 0
	for i := 1; i < len(arguments); i++ {
		isPlain = isPlain && t.areAdjacent(arguments[i-1], arguments[i])
	}
	if !isPlain || t.depth >= deepestText {
		t.checkArguments(append(made(script), arguments...), site{})
		return
	}
	inner := t.inner(head + t.text[start:end])
	inner.home, inner.appendedAt = t.ProjectAround(owner.Path), len(head)
	inner.at.Folder, inner.at.Script, inner.position = owner.Path, script, position{folder: owner.Path, environment: t.environment}
	inner.translate()
	t.trace.add(inner.trace)

	shift := start - len(head)
	for _, c := range inner.result.Changes {
		switch {
		case c.Start >= len(head):
			t.replace(c.Kind, c.Start+shift, c.End+shift, c.Text, c.Reason)
		case c.End > len(head): // the script starts the call, and its arguments complete it
			t.checkArguments(append(made(script), arguments...), site{})
		}
	}
	for _, problem := range inner.result.Problems {
		if problem.Offset >= len(head) {
			t.list(problem.Offset+shift, problem.Item)
			t.result.KeepsYarn = t.result.KeepsYarn || inner.result.KeepsYarn
		}
	}
	for _, command := range inner.result.Commands {
		if command.Start >= len(head) {
			command.Start, command.End = command.Start+shift, command.End+shift
			t.result.Commands = append(t.result.Commands, command)
		}
	}
	t.result.addNeeds(inner.result)
}

// forwardToFile translates the call in `sh with-env.sh yarn test`, if that file runs its arguments. It reports whether
// it did.
func (t *translator) forwardToFile(words []word, at site) bool {
	if len(words) > 1 && wordlist.Among(commandName(words[0].value), "sh bash zsh") {
		words = words[1:]
	} else if !strings.Contains(words[0].value, "/") {
		return false
	}
	call := slices.IndexFunc(words, func(w word) bool { return w.is("yarn") })
	if call < 1 || t.ReadFile == nil || !t.hasFile(t.folderOf(words[0])) {
		return false
	}
	inner := t.inner(t.ReadFile(t.folderOf(words[0])))
	if len(inner.text) > limit.Script {
		return false
	}
	file, err := parse(inner.text, nil)
	if err != nil || !inner.runsArguments(file) {
		return false
	}
	before := t.position
	if inner.changesFolder(file) {
		t.moveTo("")
	}
	t.command(words[call:], at)
	t.position = before
	return true
}

func namesYarn(w word) bool { return IndexOfYarn(w.value) >= 0 }

func refuseRepeatedYarn() *refusal {
	return refuse(finding.WorkspaceLoop, "starts yarn again in each of them", "write the call for Bun by hand")
}
