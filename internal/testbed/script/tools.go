package script

import (
	"strings"

	"yarn2bun/internal/testbed"
)

func init() {
	Define("yarn-configure", yarnConfigure)
	Define("yarn-install", yarnInstall)
	Define("uninstall", func(s *State, _ []string) { s.Project.OK(testbed.Uninstall) })
	Define("bun-install", bunInstall)
	Define("migrate", migrate)
	DefineCheck("requires", requires)
	Define("installed", installed)
	Define("git-host", func(s *State, _ []string) { s.Forge() })
	Define("git-commit", gitCommit)
	Define("git-logins", func(s *State, _ []string) { s.Print(s.Forge().Logins() + "\n") })
}

// yarnConfigure adds the settings that a Yarn needs on loopback, and runs nothing.
func yarnConfigure(s *State, args []string) {
	s.Usage(len(args) == 1, "yarn-configure 1|2|3|4")
	s.Project.Configure(testbed.Yarn("yarn" + args[0]))
}

// yarnInstall has a Yarn lock and install the project. Further arguments go to Yarn.
func yarnInstall(s *State, args []string) {
	s.Usage(len(args) >= 1, "yarn-install 1|2|3|4 [ARG...]")
	testbed.NeedTools(s.test)
	install := s.Project.Configure(testbed.Yarn("yarn" + args[0]))
	s.Project.OK(install + " " + strings.Join(args[1:], " "))
}

// bunInstall has a Bun install bun.lock frozen, and write the same bytes back.
func bunInstall(s *State, args []string) {
	s.Usage(len(args) == 1, "bun-install 1.2|1.3|1.5")
	testbed.NeedTools(s.test)
	s.Check(s.Project.BunInstall(testbed.Bun(args[0])))
}

// migrate is testbed's Migrate. It leaves the output of the conversion in stdout and stderr.
func migrate(s *State, args []string) {
	s.Usage(len(args) == 1, "migrate 1.2|1.3|1.5")
	testbed.NeedTools(s.test)
	conversion := s.Project.Migrate(testbed.Bun(args[0]))
	s.Print(conversion.Out)
	_, _ = s.Stderr().Write([]byte(conversion.Err))
}

// requires checks what a module exports when Node requires it from a folder. Negated, Node must not find it.
func requires(s *State, args []string) {
	testbed.NeedTools(s.test)
	if s.Negated {
		s.Usage(len(args) == 2, "! requires FOLDER MODULE")
		s.Project.Exits(1, testbed.RequireLine(args[0], args[1]), "Cannot find module '"+args[1]+"'")
		return
	}
	s.Usage(len(args) == 3, "requires FOLDER MODULE EXPORT")
	testbed.Equal(s.Project.T, args[1], s.Project.Requires(args[0], args[1]), args[2])
}

// installed prints each dependency in node_modules and what it resolves to, for the root and the members' folders.
func installed(s *State, members []string) { s.Print(testbed.Edges(s.Project.Tree(members...))) }

// Forge returns the stand-in for git hosts, and starts it on the first call.
func (s *State) Forge() *testbed.Forge {
	testbed.NeedTools(s.test)
	if s.forge == nil {
		s.forge = s.Project.NewForge()
	}
	return s.forge
}

// gitCommit commits the files of a folder to a repository on every git host, and puts the hash into a variable.
func gitCommit(s *State, args []string) {
	s.Usage(len(args) == 3, "git-commit OWNER/REPO FOLDER VARIABLE")
	s.Setenv(args[2], s.Forge().Commit(args[0], s.Folder(args[1])...))
}
