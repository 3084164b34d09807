package migrate

import (
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/project/cleanup"
	"yarn2bun/internal/project/summary"
	"yarn2bun/internal/project/verify"
)

// setNextCommands tells the user what to type next.
func (m *Migration) setNextCommands() {
	sum := m.summary
	needsFix := len(sum.Edits) > 0 && !sum.EditsApplied
	// After --switch, "Left for you" stands between the summary and the install.
	mustRunAgain := m.move == nil && (needsFix || sum.Obstacle() != "")
	switch {
	case !sum.Status.IsDone() || mustRunAgain:
		sum.Next = inFolder(m.dir, m.repeatedCommand(needsFix))
	case !m.Install:
		installs := m.installCommands()
		sum.Next = inFolder(m.dir, strings.Join(installs, " && "))
		if m.move == nil {
			return
		}
		sum.Closing = slices.Concat(sum.Cleanup, installs)
		if m.dir != "." {
			sum.Closing = slices.Insert(sum.Closing, 0, "cd "+cleanup.Quote(filepath.ToSlash(m.dir)))
		}
	}
}

// installCommands returns one for each project, to be run in the folder that paths are told from.
func (m *Migration) installCommands() (commands []string) {
	for _, p := range m.projects {
		command := "bun " + strings.Join(verify.InstallArguments(len(p.Graph.Keys.Places) > 0), " ")
		if folder := m.plan.Name(p.root); folder != "." {
			command = "(" + inFolder(folder, command) + ")"
		}
		commands = append(commands, command)
	}
	return commands
}

// repeatedCommand returns the command that does what this run has only shown, or was refused.
func (m *Migration) repeatedCommand(needsFix bool) string {
	line := "yarn2bun"
	add := func(isNeeded bool, flag string) {
		if isNeeded {
			line += " " + flag
		}
	}
	add(m.move != nil, "--switch")
	add(m.move == nil && needsFix, "--fix")
	add(m.All, "--all")
	add(m.Install, "--install")
	for _, script := range m.Verify {
		add(m.summary.Status != summary.DryRun, "--verify "+cleanup.Quote(script))
	}
	add(m.has(otherLockfile) && !m.summary.Status.IsDone(), "--force")
	add(m.Release != "", "--bun "+m.Release)
	return line
}

func (m *Migration) undoCommand() string {
	if m.dir == "." {
		return "yarn2bun --undo"
	}
	return "yarn2bun --undo " + cleanup.Quote(filepath.ToSlash(m.dir))
}

// inFolder returns a shell command that runs line in dir.
func inFolder(dir, line string) string {
	if dir == "." {
		return line
	}
	return "cd " + cleanup.Quote(filepath.ToSlash(dir)) + " && " + line
}
