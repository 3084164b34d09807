package image

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/scan"
)

const (
	forInstall = "Bun's install needs it"
	yarnsFiles = "Bun does not read Yarn's files, and they are to be deleted"
)

// pathsOf returns the sources of a COPY or ADD, and then its destination.
func pathsOf(in *instruction) []word {
	if in.List != nil {
		return in.List
	}
	return in.Arguments
}

// sourcesOf returns what a COPY or ADD copies, and nothing for another instruction.
func sourcesOf(in *instruction) []word {
	if paths := pathsOf(in); (in.Name == "COPY" || in.Name == "ADD") && len(paths) > 0 && len(in.Heredocs) == 0 {
		return paths[:len(paths)-1]
	}
	return nil
}

func destinationOf(in *instruction) word { return pathsOf(in)[len(pathsOf(in))-1] }

// inRepository returns the path in the repository that a source stands for, or "" if that is not known.
func (s *stage) inRepository(in *instruction, source string) string {
	if in.Flag("--from") == "" {
		return path.Join(s.context, source)
	} else if other := s.stageNamed(in.Flag("--from")); other != nil {
		return other.folders.locate(path.Join("/", expand(source, other.variables)))
	}
	return ""
}

// readCopy notes which folders of the repository a COPY puts where.
func (s *stage) readCopy(in *instruction) {
	if len(sourcesOf(in)) == 0 {
		return
	}
	target := s.inImage(destinationOf(in).Text)
	s.targets[in] = target
	for _, source := range sourcesOf(in) {
		name, to := s.inRepository(in, source.Text), target
		switch base := path.Base(name); {
		case base == "*" || glob.MatchesPlain(base, "package.json") || glob.MatchesPlain(base, scan.YarnLock):
			if name = path.Dir(name); path.Base(to) == base {
				to = path.Dir(to)
			}
		case name == "" || len(s.Repo.Below(name)) == 0:
			continue
		}
		if _, isKnown := s.folders[to]; s.isSure && (!isKnown || s.ProjectAt(s.folders[to]) == nil) && len(s.Repo.Below(name)) > 0 {
			s.folders[to] = name
		}
		s.project = cmp.Or(s.ProjectAt(name), s.project)
	}
	if other := s.stageNamed(in.Flag("--from")); other != nil {
		s.project = cmp.Or(s.project, other.project)
	}
}

// projectOf returns the moved project whose file a source is, or nil.
func (s *stage) projectOf(in *instruction, source string) *scan.Project {
	folder, _, _ := strings.Cut(s.inRepository(in, source), "/.yarn/")
	if folder = path.Dir(folder); folder != "." && len(s.Repo.Below(folder)) == 0 || s.inRepository(in, source) == "" {
		return cmp.Or(s.project, s.Project)
	}
	return s.ProjectAt(folder)
}

// isLockfile reports whether a source names a moved project's yarn.lock, as "yarn.lock" or by a pattern such as "yarn.*".
func (s *stage) isLockfile(in *instruction, source string) bool {
	pattern := path.Base(source)
	return glob.MatchesPlain(pattern, scan.YarnLock) && !glob.MatchesPlain(pattern, "package.json") && s.projectOf(in, source) != nil
}

// copies reports whether the stage or an ancestor copies something that passes the test. If isEarly is set, what the
// stage copies after its first install does not count.
func (s *stage) copies(isEarly bool, test func(in *instruction, source string) bool) bool {
	for _, ancestor := range s.lineage() {
		for _, in := range ancestor.instructions {
			if first := s.firstInstall(); isEarly && first != nil && first.in == in {
				break
			}
			if slices.ContainsFunc(sourcesOf(in), func(w word) bool { return test(in, path.Clean(w.Text)) }) {
				return true
			}
		}
	}
	return false
}

func (s *stage) firstInstall() *command {
	i := slices.IndexFunc(s.commands, func(c *command) bool {
		facts := s.Graph.Of(c.Run)
		return facts.Has(reach.Installs) && facts.Has(reach.NeedsBun)
	})
	if i < 0 {
		return nil
	}
	return s.commands[i]
}

func (s *stage) rewriteCopy(in *instruction) {
	sources := sourcesOf(in)
	isObsolete := make([]bool, len(sources))
	hasSettings := s.copies(false, s.isLockfile) // they then go with the lockfile
	for i, source := range sources {
		switch name := path.Clean(source.Text); {
		case s.isLockfile(in, name):
			s.copyBunLock(in, source)
		case s.projectOf(in, name) == nil:
		case scan.IsYarnSettings(name) && s.copies(true, func(_ *instruction, other string) bool { return other == path.Dir(name) }):
			isObsolete[i] = true // the whole folder is copied too
		case scan.IsYarnSettings(name) && !hasSettings && s.feedsInstall() && !scan.IsYarnSettings(destinationOf(in).Text):
			s.replaceIn(source, path.Base(name), scan.Bunfig+"*", "")
			hasSettings = true
		case scan.IsYarnFolder(name) && s.holdsOwnFiles(in, name):
		case scan.IsYarnSettings(name) || scan.IsYarnFolder(name):
			isObsolete[i] = true
		}
	}
	modules := ""
	if slices.Contains(isObsolete, true) {
		modules = s.copyOfModules(in)
	}
	switch {
	case !slices.Contains(isObsolete, true):
	case slices.Contains(isObsolete, false):
		for i, source := range sources {
			if isObsolete[i] {
				s.change(extent{Start: source.Start, End: pathsOf(in)[i+1].Start}, "", yarnsFiles)
			}
		}
		if modules != "" {
			s.insertAfter(in, modules, "the stage got its packages from Plug'n'Play")
		}
	case modules != "":
		s.change(extent{Start: in.Start, End: in.End}, modules, "the stage got its packages from Plug'n'Play")
	default:
		s.remove(in, yarnsFiles)
	}
}

// holdsOwnFiles reports whether a part of .yarn has files of the project, which stay.
func (s *stage) holdsOwnFiles(in *instruction, source string) bool {
	return slices.ContainsFunc(s.Repo.Below(s.inRepository(in, source)), func(file string) bool { return path.Ext(file) != ".patch" })
}

// plugAndPlayCopy returns the first instruction of the stage that copies .pnp.cjs, and that source. It returns nil if
// the stage installs, or copies a node_modules.
func (s *stage) plugAndPlayCopy() (*instruction, string) {
	isModules := func(_ *instruction, source string) bool { return path.Base(source) == "node_modules" }
	if s.isInstalled || s.copies(false, isModules) {
		return nil, ""
	}
	for _, in := range s.instructions {
		for _, source := range sourcesOf(in) {
			if strings.HasPrefix(path.Base(source.Text), ".pnp") && s.projectOf(in, source.Text) != nil {
				return in, source.Text
			}
		}
	}
	return nil, ""
}

// copyOfModules returns the line that copies node_modules from the stage that Plug'n'Play's files came from, or "".
func (s *stage) copyOfModules(in *instruction) string {
	first, source := s.plugAndPlayCopy()
	if first != in || in.Flag("--from") == "" {
		return ""
	}
	if len(s.projectOf(in, source).Workspaces) > 1 {
		s.Leave(in.Start, finding.MemberModules.With())
	}
	folder := destinationOf(in).Text
	if strings.HasPrefix(path.Base(folder), ".pnp") {
		folder = path.Dir(folder)
	}
	return s.copyLike(in, path.Join(path.Dir(source), "node_modules"), strings.TrimSuffix(folder, "/")+"/node_modules")
}

// installWithoutCommand returns the last COPY of a stage that took its packages from the repository, and so never installed.
func (s *stage) installWithoutCommand() *instruction {
	first, _ := s.plugAndPlayCopy()
	isZeroInstall := s.project != nil && s.HasZeroInstalls(s.project) && !s.isInstalled && s.Graph.OfAll(s.machine()).Has(reach.NeedsBun)
	if !isZeroInstall && (first == nil || first.Flag("--from") != "") {
		return nil
	}
	for _, in := range slices.Backward(s.instructions) {
		if len(sourcesOf(in)) > 0 && in.Flag("--from") == "" && !slices.ContainsFunc(s.commands, func(c *command) bool {
			return c.in.Start < in.Start && s.Graph.Of(c.Run).Has(reach.NeedsBun)
		}) {
			return in
		}
	}
	return nil
}

func (s *stage) addInstall() {
	if in := s.installWithoutCommand(); in != nil && s.ProjectAt(s.folders.locate(s.workdir)) != nil {
		s.insertAfter(in, "RUN bun install --frozen-lockfile\n", "the packages are no longer in the repository")
	} else if in != nil {
		s.Leave(in.Start, finding.NoInstall.With())
	}
}

func (s *stage) copyBunLock(in *instruction, source word) {
	switch pattern := path.Base(source.Text); {
	case glob.MatchesPlain(pattern, scan.BunLock):
	case strings.Contains(pattern, scan.YarnLock):
		s.replaceIn(source, scan.YarnLock, scan.BunLock, "")
	default:
		s.replaceIn(source, pattern, scan.BunLock, "")
	}
	isWidened := s.feedsInstall() && s.addInstallFiles(in, source)
	if destination := destinationOf(in); path.Base(destination.Text) == scan.YarnLock && !isWidened {
		s.replaceIn(destination, scan.YarnLock, scan.BunLock, "")
	}
}

// addInstallFiles copies the settings and the patches to where the lockfile goes. It reports whether it added sources.
func (s *stage) addInstallFiles(in *instruction, lockfile word) bool {
	from, _ := path.Split(lockfile.Text)
	destination, files := destinationOf(in), s.projectOf(in, lockfile.Text).NewFiles()
	isToFile := path.Base(destination.Text) == scan.YarnLock
	folder := strings.TrimSuffix(destination.Text, "/") + "/"
	if isToFile {
		folder = cmp.Or(strings.TrimSuffix(destination.Text, scan.YarnLock), "./")
	}
	lacks := func(name string) bool {
		return !s.copies(true, func(_ *instruction, source string) bool {
			file := path.Join(from, name)
			return source == path.Clean(from) || glob.MatchesPlain(source, file) || strings.HasPrefix(source, file)
		})
	}
	var settings []string
	if lacks(scan.Bunfig) {
		settings = append(settings, from+scan.Bunfig+"*") // as a wildcard it may match nothing
	}
	if files.Npmrc && lacks(".npmrc") {
		settings = append(settings, from+".npmrc*")
	}
	if len(settings) > 0 {
		s.addSources(in, lockfile, settings, folder)
	}
	if files.Patches != scan.Never && lacks("patches") {
		name := "patches"
		if files.Patches == scan.Perhaps || in.Flag("--from") != "" {
			name = "patche[s]"
		}
		s.insertAfter(in, s.copyLike(in, from+name, folder+"patches/"), forInstall)
	}
	return len(settings) > 0
}

// feedsInstall reports whether Yarn installs in the stage, or in a later one that builds on it or copies from it.
func (s *stage) feedsInstall() bool {
	fed := []*stage{s}
	isFromFed := func(in *instruction) bool { return slices.Contains(fed, s.stageNamed(in.Flag("--from"))) }
	for _, later := range s.stages[slices.Index(s.stages, s)+1:] {
		if slices.Contains(fed, later.parent) || slices.ContainsFunc(later.instructions, isFromFed) {
			fed = append(fed, later)
		}
	}
	return slices.ContainsFunc(fed, func(other *stage) bool {
		return other.firstInstall() != nil || other.installWithoutCommand() != nil
	})
}

// addSources puts more sources after another. Some builders fail on a COPY that matches nothing, so they get none of their
// own. With several sources, the destination must be a folder that ends in a slash.
func (s *stage) addSources(in *instruction, after word, sources []string, folder string) {
	var text string
	for _, source := range sources {
		if in.List != nil {
			text += ", " + jsonio.Quote(source)
		} else if !strings.Contains(source, " ") {
			text += " " + source
		}
	}
	s.change(extent{Start: after.End, End: after.End}, text, forInstall)
	if destination := destinationOf(in); destination.Text != folder {
		s.replaceIn(destination, destination.Text, folder, forInstall)
	}
}

// copyLike returns the line of a COPY that has the flags of another.
func (s *stage) copyLike(in *instruction, source, destination string) string {
	words := []string{"COPY"}
	if strings.HasPrefix(strings.ToUpper(strings.TrimSpace(s.Text[in.Start:])), "ONBUILD") {
		words = []string{"ONBUILD", "COPY"}
	}
	for _, flag := range in.Flags {
		if flag.Text != "--parents" {
			words = append(words, s.Text[flag.Start:flag.End])
		}
	}
	if strings.ContainsAny(source+destination, " \t") {
		return strings.Join(words, " ") + " [" + jsonio.Quote(source) + ", " + jsonio.Quote(destination) + "]\n"
	}
	return strings.Join(append(words, source, destination), " ") + "\n"
}

// checkMembers lists an install that lacks some members' package.json. Bun 1.2 and 1.3 then find the lockfile changed.
func (s *stage) checkMembers() {
	first := s.firstInstall()
	if first == nil || s.project == nil || !s.Target.IsOld() || !s.copies(true, s.isLockfile) {
		return
	}
	var missing []string
	for _, w := range s.project.Workspaces {
		manifest := repo.Relative(s.context, path.Join(w.Path, "package.json"))
		if !s.copies(true, func(_ *instruction, source string) bool {
			return glob.MatchesPlain(source, manifest) || repo.IsWithin(manifest, source) || path.IsAbs(source) || strings.Contains(source, "**")
		}) {
			missing = append(missing, manifest)
		}
	}
	if len(missing) > 0 {
		s.Leave(first.in.Start, finding.MemberNotCopied.With(diag.Some(missing)))
	}
}
