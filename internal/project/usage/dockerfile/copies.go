package dockerfile

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/project/usage/automation"
)

// settingsGlob matches bunfig.toml, and lets a COPY succeed in a project that has none.
const settingsGlob = "bunfig.toml*"

const forInstall = "Bun's install needs it"

// paths returns the sources of a COPY or ADD, and then its destination.
func (in *instruction) paths() []word {
	if in.list != nil {
		return in.list
	}
	return in.arguments
}

// sources returns what a COPY or ADD copies, and nothing for another instruction.
func (in *instruction) sources() []word {
	if paths := in.paths(); (in.name == "COPY" || in.name == "ADD") && len(paths) > 0 {
		return paths[:len(paths)-1]
	}
	return nil
}

func (in *instruction) destination() word { return in.paths()[len(in.paths())-1] }

// isLockfile reports whether a path names the project's yarn.lock, perhaps with a wildcard after it.
func (s *stage) isLockfile(name string) bool {
	name = path.Clean(strings.TrimRight(name, "*"))
	return strings.TrimLeft(path.Base(name), "*") == automation.YarnLock && !automation.NestedProject(s.Project, path.Dir(name))
}

// findRoot notes where a COPY puts the project's root, if it is the first to show that.
func (s *stage) findRoot(in *instruction) {
	other := s.stageNamed(in.flag("--from"))
	// A Dockerfile in a member may be built from the root or from that member.
	isRootContext := !s.isInMember()
	for _, source := range in.sources() {
		name, target := path.Clean(source.text), s.inImage(in.destination().text)
		if path.Base(target) == path.Base(name) && strings.Contains(path.Base(name), ".") {
			target = path.Dir(target)
		}
		isRoot := false
		if other != nil {
			name = path.Join("/", name)
			isRoot = other.root != "" && (name == other.root || name == path.Join(other.root, "package.json"))
		} else if isRootContext {
			isRoot = slices.Contains([]string{".", "/", "*", "package.json", "package*.json"}, name)
		}
		if s.root == "" && (isRoot || s.isLockfile(name)) {
			s.root = target
		}
	}
}

func (s *stage) isInMember() bool {
	for _, w := range s.Project.Workspaces {
		if w.Path != "." && strings.HasPrefix(s.Path, w.Path+"/") {
			return true
		}
	}
	return false
}

// copies reports whether the stage or an ancestor copies something whose clean path passes the test.
func (s *stage) copies(test func(source string) bool) bool {
	for _, ancestor := range s.lineage() {
		for _, in := range ancestor.instructions {
			if slices.ContainsFunc(in.sources(), func(w word) bool { return test(path.Clean(w.text)) }) {
				return true
			}
		}
	}
	return false
}

// copiesBeforeInstall is like copies, but leaves out what the stage copies after its first install.
func (s *stage) copiesBeforeInstall(test func(source string) bool) bool {
	early := *s
	if first := slices.IndexFunc(s.commands, func(c *command) bool { return c.Installs() }); first >= 0 {
		early.instructions = s.instructions[:slices.Index(s.instructions, s.commands[first].in)]
	}
	return early.copies(test)
}

func (s *stage) rewriteCopy(in *instruction) {
	for _, body := range in.heredocs {
		if at := automation.IndexWord(s.Text[body.start:body.end], "yarn"); at >= 0 {
			s.leave(body.start+at, "this file for the image names Yarn", "change it by hand, and see that the stage has Bun")
		}
	}
	if len(in.heredocs) > 0 || len(in.sources()) == 0 {
		return
	}
	isObsolete := make([]bool, len(in.sources()))
	hasSettings := s.copies(s.isLockfile) // they then go with the lockfile
	for i, source := range in.sources() {
		switch name := path.Clean(source.text); {
		case automation.NestedProject(s.Project, path.Dir(name)):
		case s.isLockfile(name):
			s.copyBunLock(in, source)
		case name == "*.lock":
			s.addInstallFiles(in, source)
		case automation.IsYarnSettings(name) && !hasSettings && !automation.IsYarnSettings(in.destination().text):
			s.replaceIn(source, path.Base(name), settingsGlob, "")
			hasSettings = true
		case automation.IsYarnSettings(name) || automation.IsYarnFolder(name):
			isObsolete[i] = true
		}
	}
	s.removeSources(in, isObsolete)
}

func (s *stage) removeSources(in *instruction, isObsolete []bool) {
	const reason = "Bun does not read Yarn's files, and they are to be deleted"
	if !slices.Contains(isObsolete, false) {
		s.change(extent{in.start, in.end}, "", reason)
		return
	}
	for i, source := range in.sources() {
		if isObsolete[i] {
			s.change(extent{source.start, in.paths()[i+1].start}, "", reason)
		}
	}
}

func (s *stage) copyBunLock(in *instruction, source word) {
	s.replaceIn(source, automation.YarnLock, automation.BunLock, "")
	if destination := in.destination(); path.Base(destination.text) == automation.YarnLock {
		s.replaceIn(destination, automation.YarnLock, automation.BunLock, "")
	}
	s.addInstallFiles(in, source)
}

// addInstallFiles copies bunfig.toml and the patches to where the lockfile goes, if an install follows.
func (s *stage) addInstallFiles(in *instruction, lockfile word) {
	if !s.feedsInstall() {
		return
	}
	from, _ := path.Split(lockfile.text)
	destination := in.destination()
	isToFile := path.Base(destination.text) == automation.YarnLock
	folder := strings.TrimSuffix(destination.text, "/") + "/"
	if isToFile {
		folder = strings.TrimSuffix(destination.text, automation.YarnLock)
	}
	lacks := func(name string) bool {
		return !s.copiesBeforeInstall(func(source string) bool { return source == "." || strings.HasPrefix(source, path.Join(from, name)) })
	}
	var lines string
	if lacks("bunfig.toml") && isToFile {
		lines += s.copyLike(in, from+settingsGlob, path.Clean(folder)+"/")
	} else if lacks("bunfig.toml") {
		s.addSource(in, lockfile, from+settingsGlob)
	}
	if state := patchesOf(s.Project); state != noPatches && lacks("patches") {
		name := "patches"
		if state == perhapsPatches || in.flag("--from") != "" {
			name = "patche[s]" // as a wildcard it may match nothing
		}
		lines += s.copyLike(in, from+name, folder+"patches/")
	}
	if lines != "" {
		s.insertAfter(in, lines, forInstall)
	}
}

// feedsInstall reports whether Yarn installs in the stage, or in a later one that builds on it or copies from it.
func (s *stage) feedsInstall() bool {
	fed := []*stage{s}
	isFromFed := func(in *instruction) bool { return slices.Contains(fed, s.stageNamed(in.flag("--from"))) }
	for _, later := range s.stages[slices.Index(s.stages, s)+1:] {
		if slices.Contains(fed, later.parent) || slices.ContainsFunc(later.instructions, isFromFed) {
			fed = append(fed, later)
		}
	}
	return slices.ContainsFunc(fed, func(other *stage) bool { return slices.ContainsFunc(other.commands, (*command).installsWithYarn) })
}

func (c *command) installsWithYarn() bool { return c.Installs() && c.hasCallOfYarn() }

func (c *command) hasCallOfYarn() bool { return automation.HasWord(c.value.Value, "yarn") }

// addSource puts one more source after another. With several sources, the destination must end in a slash.
func (s *stage) addSource(in *instruction, after word, source string) {
	text := " " + source
	if in.list != nil {
		text = ", " + jsonio.Quote(source)
	} else if strings.Contains(source, " ") {
		return
	}
	s.change(extent{after.end, after.end}, text, forInstall)
	if destination := in.destination(); !strings.HasSuffix(destination.text, "/") {
		end := destination.start + len(strings.TrimRight(s.Text[destination.start:destination.end], `"'`))
		s.change(extent{destination.start, end}, s.Text[destination.start:end]+"/", forInstall)
	}
}

// copyLike returns the line of a COPY that has the flags of another.
func (s *stage) copyLike(in *instruction, source, destination string) string {
	words := []string{"COPY"}
	if strings.HasPrefix(strings.ToUpper(strings.TrimSpace(s.Text[in.start:])), "ONBUILD") {
		words = []string{"ONBUILD", "COPY"}
	}
	for _, flag := range in.flags {
		if flag.text != "--parents" {
			words = append(words, s.Text[flag.start:flag.end])
		}
	}
	if strings.ContainsAny(source+destination, " \t") {
		return strings.Join(words, " ") + " [" + jsonio.Quote(source) + ", " + jsonio.Quote(destination) + "]\n"
	}
	return strings.Join(append(words, source, destination), " ") + "\n"
}

// checkMembers lists an install that lacks some members' package.json. Bun 1.2 and 1.3 then find the lockfile changed.
func (s *stage) checkMembers() {
	first := slices.IndexFunc(s.commands, (*command).installsWithYarn)
	if first < 0 || !s.Project.Target.IsOld() || !s.copiesBeforeInstall(s.isLockfile) {
		return
	}
	var missing []string
	for _, w := range s.Project.Workspaces {
		manifest := path.Join(w.Path, "package.json")
		isCopied := s.copiesBeforeInstall(func(source string) bool {
			isMatch, _ := path.Match(source, manifest)
			return isMatch || source == "." || path.IsAbs(source) || strings.Contains(source, "**") || strings.HasPrefix(manifest, source+"/")
		})
		if !isCopied {
			missing = append(missing, manifest)
		}
	}
	if len(missing) > 0 {
		const what = "Bun 1.2 and 1.3 refuse a frozen install that lacks a workspace"
		s.leave(s.commands[first].in.start, what, "copy "+diag.Some(missing)+" before it")
	}
}
