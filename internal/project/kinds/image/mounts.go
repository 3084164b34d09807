package image

import (
	"cmp"
	"path"
	"strings"

	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/scan"
)

// rewriteMounts changes the mounts of a RUN that hold Yarn's cache or files.
func (s *stage) rewriteMounts(in *instruction, dropsYarn bool) {
	for i, flag := range in.Flags {
		list, isMount := strings.CutPrefix(flag.Text, "--mount=")
		if !isMount {
			continue
		}
		options := map[string]string{}
		for option := range strings.SplitSeq(list, ",") {
			name, value, _ := strings.Cut(option, "=")
			options[name] = value
		}
		source := cmp.Or(options["source"], options["src"])
		target := cmp.Or(options["target"], options["dst"], options["destination"])
		switch kind := cmp.Or(options["type"], "bind"); {
		case kind == "cache" && dropsYarn:
			s.moveCache(flag, target, options["id"])
		case kind == "secret" && scan.IsYarnSettings(target):
			s.Leave(flag.Start, finding.MountedSettings.With("Bun does not read "+target, "mount an .npmrc with the same logins"))
		case kind == "bind" && s.isLockfile(in, source):
			s.mountBunLock(flag, source, target, s.projectOf(in, source))
		case kind == "bind" && (scan.IsYarnSettings(source) || scan.IsYarnFolder(source)) && s.projectOf(in, source) != nil:
			next := in.Rest.Start
			if i+1 < len(in.Flags) {
				next = in.Flags[i+1].Start
			}
			s.change(extent{Start: flag.Start, End: next}, "", yarnsFiles)
		}
	}
}

// moveCache mounts Bun's cache in place of Yarn's. A folder that YARN_CACHE_FOLDER names stays, as the variable becomes Bun's.
func (s *stage) moveCache(flag word, target, id string) {
	const variable = "YARN_CACHE_FOLDER"
	isNamed := target == s.variables[scan.CacheVariable] || target == s.variables[variable] && s.Variable(variable, target).NewName != ""
	if isNamed || !scan.IsYarnCache(target) && !strings.Contains(target, variable) {
		return
	}
	const reason = "Bun has a cache of its own"
	s.replaceIn(flag, "="+target, "="+homeOf(target)+"/"+scan.BunCache, reason)
	s.replaceIn(flag, "id="+id, "id="+strings.ReplaceAll(id, "yarn", "bun"), reason)
}

// homeOf returns the home that a folder is in, or else root's.
func homeOf(folder string) string {
	if rest, ok := strings.CutPrefix(folder, "/home/"); ok {
		user, _, _ := strings.Cut(rest, "/")
		return "/home/" + user
	}
	return "/root"
}

func (s *stage) mountBunLock(flag word, source, target string, p *scan.Project) {
	written := s.Text[flag.Start:flag.End]
	mounts := strings.ReplaceAll(written, scan.YarnLock, scan.BunLock)
	// A mount has no wildcards, so it can only name what is sure to exist.
	missing := []string{scan.Bunfig}
	switch patches := p.NewFiles().Patches; {
	case s.Count("="+path.Join(path.Dir(source), "patches")) > 0:
	case patches == scan.Surely && path.Base(target) == scan.YarnLock:
		mounts += " " + strings.ReplaceAll(written, scan.YarnLock, "patches")
	case patches != scan.Never:
		missing = append(missing, "patches")
	}
	if p.NewFiles().Npmrc && s.Count(".npmrc") == 0 {
		missing = append(missing, ".npmrc")
	}
	s.change(flag.Extent, mounts, "")
	what := "this install does not see " + strings.Join(missing, " or ")
	s.Leave(flag.Start, finding.MountedSettings.With(what, "if the project has it, mount it like bun.lock"))
}
