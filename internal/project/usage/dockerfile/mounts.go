package dockerfile

import (
	"cmp"
	"path"
	"strings"

	"yarn2bun/internal/project/usage/automation"
	"yarn2bun/pkg/model"
)

// rewriteMounts changes the mounts of a RUN that hold Yarn's cache or files.
func (s *stage) rewriteMounts(in *instruction) {
	for i, flag := range in.flags {
		list, isMount := strings.CutPrefix(flag.text, "--mount=")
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
		case kind == "cache":
			s.moveCache(flag, target)
		case kind == "secret" && automation.IsYarnSettings(target):
			s.leave(flag.start, "Bun does not read "+target, "mount an .npmrc with the same logins")
		case kind == "bind" && s.isLockfile(source):
			s.mountBunLock(flag, source, target)
		case kind == "bind" && (automation.IsYarnSettings(source) || automation.IsYarnFolder(source)):
			next := in.rest.start
			if i+1 < len(in.flags) {
				next = in.flags[i+1].start
			}
			s.change(extent{flag.start, next}, "", "Bun does not read Yarn's files, and they are to be deleted")
		}
	}
}

// moveCache mounts Bun's cache in place of Yarn's. A folder that YARN_CACHE_FOLDER names stays, as the variable becomes Bun's.
func (s *stage) moveCache(flag word, target string) {
	isNamed := target == s.yarnCache && !s.refersTo("YARN_CACHE_FOLDER")
	if isNamed || !automation.IsYarnCache(target) && !strings.Contains(target, "YARN_CACHE_FOLDER") {
		return
	}
	home := "/root"
	if rest, ok := strings.CutPrefix(target, "/home/"); ok {
		user, _, _ := strings.Cut(rest, "/")
		home = "/home/" + user
	}
	s.replaceIn(flag, "="+target, "="+home+"/"+automation.BunCache, "Bun has a cache of its own")
}

func (s *stage) mountBunLock(flag word, source, target string) {
	written := s.Text[flag.start:flag.end]
	mounts := strings.ReplaceAll(written, automation.YarnLock, automation.BunLock)
	// A mount has no wildcards, so it can only name what is sure to exist.
	missing := []string{"bunfig.toml"}
	switch state := patchesOf(s.Project); {
	case strings.Contains(s.Text, "="+path.Join(path.Dir(source), "patches")):
	case state == surelyPatches && path.Base(target) == automation.YarnLock:
		mounts += " " + strings.ReplaceAll(written, automation.YarnLock, "patches")
	case state != noPatches:
		missing = append(missing, "patches")
	}
	s.change(flag.extent, mounts, "")
	what := "this install does not see " + strings.Join(missing, " or ")
	s.Leave(model.StopsNothing, flag.start, what, "if the project has it, mount it like bun.lock")
}
