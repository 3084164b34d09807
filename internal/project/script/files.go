package script

import (
	"path"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

const (
	yarnLock = "yarn.lock"
	bunLock  = "bun.lock"
)

// Lists of commands, by what they do with a file.
const (
	checksums = "md5 md5sum sha1sum sha224sum sha256sum sha384sum sha512sum shasum cksum sum b2sum openssl hashfiles"
	deleters  = "rm rimraf del del-cli unlink trash premove"
	// takeAnyFile do not depend on a file's format.
	takeAnyFile = "[ test cp cpy cpx ncp copyfiles mv ln ls stat du wc git tar zip rsync scp cmp diff chown chmod touch " +
		"find docker shx dirname realpath " + deleters + " " + checksums
	// readFiles do.
	readFiles = "cat grep egrep rg sed awk perl head tail node python python3"
)

// isYarnFile reports whether a path is that of a file or folder that only Yarn has a use for, other than the lockfile.
func isYarnFile(file string) bool {
	parts := strings.Split(strings.TrimRight(file, "/"), "/")
	if i := slices.Index(parts, ".yarn"); i >= 0 {
		const own = "cache unplugged releases plugins sdks berry install-state.gz build-state.yml *"
		return i == len(parts)-1 || wordlist.Among(parts[i+1], own)
	}
	name := parts[len(parts)-1]
	isLog := strings.HasPrefix(name, "yarn-") && strings.HasSuffix(strings.TrimSuffix(name, "*"), ".log")
	return isLog || strings.HasPrefix(name, ".pnp.") || wordlist.Among(name, ".pnp .pnp* .yarnrc .yarnrc.yml .yarn-integrity .yarn-state.yml")
}

// indexOfLockfile returns where a word has yarn.lock as the whole name of a file, or -1. A pattern may escape its dot.
func indexOfLockfile(value string) int {
	for _, name := range []string{yarnLock, `yarn\.lock`} {
		before, after, ok := strings.Cut(value, name)
		startsName := before == "" || strings.ContainsAny(before[len(before)-1:], "/=:,{(|^* ")
		if ok && startsName && (after == "" || strings.ContainsAny(after[:1], ",})|$:* \\")) {
			return len(before)
		}
	}
	return -1
}

// ownersOfFile returns the projects that the file in a word may belong to. Its name starts at an index of the value.
// A lockfile that the repository has in another folder than a project's root is test data, and belongs to none.
func (t *translator) ownersOfFile(w word, name int) []*Project {
	start := strings.LastIndexAny(w.value[:name], "=:,{(|^ ") + 1
	if !w.isFixed {
		start = 0
	}
	name = start + strings.LastIndexByte(w.value[start:name], '/') + 1
	dir := w.from(start)
	dir.value, dir.bytes = dir.value[:name-start], dir.bytes[:min(name-start, len(dir.bytes))]
	if pattern := joinFolder(t.folder, dir.value); w.isFixed && strings.Contains(dir.value, "*") && pattern != "" {
		matched := slices.DeleteFunc(slices.Clone(t.Projects), func(p *Project) bool { return !globMatches(pattern, p.Root) })
		if len(matched) > 0 {
			return matched
		}
	}
	folder := t.folderOf(dir)
	projects := t.projectsAt(folder)
	if folder != "" && len(projects) == 1 && projects[0].Root != folder && t.hasFile(path.Join(folder, yarnLock)) {
		return nil
	}
	return projects
}

func countMoved(projects []*Project) (moved int) {
	for _, p := range projects {
		if p.IsMoved {
			moved++
		}
	}
	return moved
}

func areAllMoved(projects []*Project) bool {
	return len(projects) > 0 && countMoved(projects) == len(projects)
}

// followLockfile makes a word that names a moved project's yarn.lock name bun.lock, if the command can take that.
func (t *translator) followLockfile(command string, w word, canTakeIt bool) {
	at := indexOfLockfile(w.value)
	if at < 0 || w.isMade() || w.bytes[at].isExpansion {
		return
	}
	switch projects := t.ownersOfFile(w, at); {
	case countMoved(projects) == 0:
	case canTakeIt && areAllMoved(projects):
		change := span.Change{Start: at, End: at + len("yarn"), Text: "bun"}
		if outer, ok := t.inWord(w, withoutExpansions(w), change); ok {
			if strings.HasPrefix(t.text[outer.End:], ".lock") { // the change shows the whole name
				outer.End, outer.Text = outer.End+len(".lock"), outer.Text+".lock"
			}
			t.replace(model.UseCall, outer.Start, outer.End, outer.Text, "")
			return
		}
		fallthrough
	default:
		t.leave(w.start, finding.CommandNamesYarnFile, command, yarnLock, "use bun.lock, if the command can")
	}
}

// checkFiles changes or lists the arguments of a command that name Yarn's files.
func (t *translator) checkFiles(words []word, at site) {
	command := shorten(path.Base(words[0].value))
	isGrep := wordlist.Among(command, "grep egrep rg")
	pattern := 1 + slices.IndexFunc(words[1:], func(w word) bool { return !w.isFlag() })
	_, isFunction := t.functions[command]
	deletesBunLock := wordlist.Among(command, deleters) && hasFlag(words, bunLock)
	hasOtherFiles := slices.ContainsFunc(words[1:], t.isOtherOperand)
	for i := 1; i < len(words); i++ {
		w := words[i]
		isOptionValue := w.isFlag() || words[i-1].isFlag()
		switch {
		case w.is(yarnLock) && deletesBunLock && t.areAdjacent(words[i-1], w):
			t.removeSpan(words[i-1].end, w.end, "")
		case wordlist.Among(command, "echo printf"), command == "git" && wordlist.Among(words[i-1].value, "-m -am --message"):
		case wordlist.Among(command, takeAnyFile), isGrep && i == pattern, command == "cat" && at.isHashed, isExclusion(words[i-1], w):
			t.followLockfile(command, w, true)
		case wordlist.Among(command, readFiles) || isOptionValue || isFunction,
			!t.at.IsDocument && w.is(yarnLock) && i == len(words)-1 && i > 1:
			t.followLockfile(command, w, false)
		}
		t.checkYarnFile(command, words, i, hasOtherFiles)
	}
}

// isExclusion reports whether a word tells a command which files to leave out, or to watch.
func isExclusion(before, w word) bool {
	flag, _, hasValue := strings.Cut(w.value, "=")
	if !hasValue {
		flag = before.value
	}
	return strings.HasPrefix(flag, "--") && wordlist.Among(strings.Split(flag[2:], "-")[0], "exclude ignore watch")
}

// checkYarnFile takes out a file that a command would only delete or make, and lists one that it needs.
func (t *translator) checkYarnFile(command string, words []word, i int, hasOtherFiles bool) {
	w := words[i]
	switch {
	case w.isMade() || !t.isMovedYarnFile(w):
	case wordlist.Among(command, deleters+" mkdir touch"):
		if hasOtherFiles && t.areAdjacent(words[i-1], w) && t.yarnGoes() {
			t.removeSpan(words[i-1].end, w.end, "")
		}
	case wordlist.Among(command, "cp mv ln cat sed chown chmod tee tar"),
		command == "git" && wordlist.Among(words[1].value, "add checkout restore"):
		t.leaveYarnFile(command, w)
	}
}

func (t *translator) leaveYarnFile(command string, w word) {
	t.leave(w.start, finding.CommandNamesYarnFile, command, shorten(w.value), "remove that, or use .npmrc or bunfig.toml for a setting")
}

func (t *translator) isMovedYarnFile(w word) bool {
	return !w.isFlag() && isYarnFile(w.value) && areAllMoved(t.ownersOfFile(w, strings.LastIndexByte(w.value, '/')+1))
}

func (t *translator) isOtherOperand(w word) bool { return !w.isFlag() && !t.isMovedYarnFile(w) }

// onlyTendsYarnFiles reports whether a command has no other job than to delete or make Yarn's files.
func (t *translator) onlyTendsYarnFiles(words []word) bool {
	name := commandName(words[0].value)
	if len(words) == 2 && name == "touch" && path.Base(words[1].value) == yarnLock {
		// An empty yarn.lock marks the root of a project for Berry. Bun refuses an empty bun.lock.
		file, projects := t.folderOf(words[1]), t.ownersOfFile(words[1], len(words[1].value)-len(yarnLock))
		return areAllMoved(projects) && file != path.Join(projects[0].Root, yarnLock)
	}
	return wordlist.Among(name, deleters+" mkdir touch") && slices.ContainsFunc(words[1:], t.isMovedYarnFile) &&
		!slices.ContainsFunc(words[1:], t.isOtherOperand)
}

// checkRedirect follows the lockfile into a command's input, and lists what writes to Yarn's files.
func (t *translator) checkRedirect(statement *syntax.Stmt, redirect *syntax.Redirect) {
	if redirect.Word == nil || isHeredoc(redirect) || redirect.Op == syntax.WordHdoc {
		return
	}
	w, command := t.readWord(redirect.Word), redirect.Op.String()
	if call, ok := statement.Cmd.(*syntax.CallExpr); ok && len(call.Args) > 0 && call.Args[0].Lit() != "" {
		command = call.Args[0].Lit()
	}
	t.followLockfile(command, w, redirect.Op == syntax.RdrIn && wordlist.Among(command, takeAnyFile))
	if t.isMovedYarnFile(w) && !strings.Contains(w.value, ".log") {
		t.leaveYarnFile(command, w)
	}
}

// checkWords follows the lockfile in the words of a test in [[ ]], or of a pattern of `case`.
func (t *translator) checkWords(command string, node syntax.Node) {
	syntax.Walk(node, func(node syntax.Node) bool {
		w, isWord := node.(*syntax.Word)
		if isWord {
			t.followLockfile(command, t.readWord(w), true)
		}
		return !isWord
	})
}

// memberCommand replaces a path into a member's own node_modules/.bin. Yarn links the member's commands there, and Bun
// only those whose package it cannot put into the root's.
func (t *translator) memberCommand(w word, isCommand bool) {
	const bin = "node_modules/.bin/"
	folder, name, ok := strings.Cut(w.value, bin)
	if !ok || w.isMade() || needsQuotes(name) || strings.Contains(name, "/") || w.isFlag() || strings.ContainsAny(folder, "= ") {
		return
	}
	dir := w
	dir.value, dir.bytes = folder, w.bytes[:len(folder)]
	member := t.WorkspaceAt(t.folderOf(dir))
	if member == nil || t.ProjectAround(member.Path).isRoot(member) || t.ProjectAround(member.Path).isBerry() {
		return
	}
	const reason = "Bun links this command in the root's node_modules/.bin, and not in the member's"
	isOnPath := t.isScript() && t.at.Folder == member.Path
	lookup := "which " + name
	if cwd, isKnown := t.pathTo(member.Path); !isOnPath && isKnown && !cwd.is(".") {
		lookup = "bun run --cwd " + t.spell([]word{cwd}) + " " + lookup
	} else if !isOnPath {
		lookup = "bun run " + lookup
	}
	text := `"$(` + lookup + `)"`
	switch {
	case isCommand && isOnPath:
		text = name
	case isCommand && t.folder == member.Path && !member.hasScript(name):
		text = "bun run " + name
	case t.at.NoPOSIX || t.folder == "":
		t.leave(w.start, finding.MemberCommandPath, name)
		return
	}
	t.result.NeedsBun = t.result.NeedsBun || !isOnPath
	t.replaceAll(model.UseShell, w.start, w.end, text, reason)
}
