package automation

import (
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage"
	"yarn2bun/pkg/model"
)

// Shell is a piece of shell text with its translation.
type Shell struct {
	script.Result
	project *usage.Project
	text    string
	place   script.Place
}

// Translate translates shell text. Where it tests for the project's yarn.lock or copies it, it takes bun.lock.
func Translate(p *usage.Project, text string, place script.Place) *Shell {
	s := &Shell{project: p, text: text, place: place}
	s.place.Project, s.place.KeepsSetup = ".", true
	s.translate(p.Repository)
	return s
}

func (s *Shell) translate(p *script.Repository) {
	s.Result = p.Translate(s.text, s.place)
}

// DropYarnSetup translates the text again, without the commands that only provide Yarn.
func (s *Shell) DropYarnSetup() {
	if !slices.ContainsFunc(s.Commands, ProvidesYarn) {
		return
	}
	commands := s.Commands
	s.translate(s.project.Without(ProvidesYarn))
	s.Commands = slices.DeleteFunc(commands, ProvidesYarn)
}

// OnlyProvidesYarn reports whether the text has no other job than to make Yarn available.
func (s *Shell) OnlyProvidesYarn() bool {
	hasOtherJob := func(c script.Command) bool { return !ProvidesYarn(c) && c.Name != "sudo" }
	return len(s.Commands) > 0 && !slices.ContainsFunc(s.Commands, hasOtherJob) && !strings.ContainsAny(s.text, "=>")
}

// ProvidesYarn reports whether a command installs or enables Yarn or Corepack, and nothing else.
func ProvidesYarn(c script.Command) bool {
	words := withoutFlags(c.Arguments)
	if len(words) == 0 {
		return false
	}
	verb, targets := words[0], words[1:]
	isYarn := func(word string) bool {
		name, _, _ := strings.Cut(word, "@")
		return name == "yarn" || name == "corepack"
	}
	if slices.ContainsFunc(targets, func(word string) bool { return !isYarn(word) }) {
		return false
	}
	if c.Name == "corepack" {
		return verb == "enable" || verb == "prepare" || verb == "install"
	}
	return len(targets) > 0 && isGlobalInstall(c)
}

func withoutFlags(arguments []string) []string {
	return slices.DeleteFunc(slices.Clone(arguments), func(word string) bool { return strings.HasPrefix(word, "-") })
}

func isGlobalInstall(c script.Command) bool {
	words := withoutFlags(c.Arguments)
	isInstall := c.Name == "npm" && len(words) > 0 && slices.Contains([]string{"i", "install", "add"}, words[0])
	return isInstall && (slices.Contains(c.Arguments, "-g") || slices.Contains(c.Arguments, "--global"))
}

// KeepsYarn reports whether a call of Yarn stays in the text.
func (s *Shell) KeepsYarn() bool {
	return slices.ContainsFunc(s.Problems, func(p script.Problem) bool {
		return p.Stops == "" && slices.ContainsFunc(s.Commands, func(c script.Command) bool {
			return c.Name == "yarn" && c.Start <= p.Offset && p.Offset < c.End
		})
	})
}

// ProvidesBun reports whether the text installs Bun itself.
func (s *Shell) ProvidesBun() bool {
	if strings.Contains(s.text, "bun.sh/install") || strings.Contains(s.text, "bun.com/install") {
		return true
	}
	return slices.ContainsFunc(s.Commands, func(c script.Command) bool {
		isBun := func(word string) bool { return word == "bun" || strings.HasPrefix(word, "bun@") }
		return isGlobalInstall(c) && slices.ContainsFunc(c.Arguments, isBun)
	})
}

// Installs reports whether the text installs the project's packages.
func (s *Shell) Installs() bool {
	return slices.ContainsFunc(s.Commands, func(c script.Command) bool { return c.Installs })
}

// NeedsBun reports whether the text calls Bun after the move where it called Yarn before: by itself, through a script
// of package.json, or through a file of the project.
func (s *Shell) NeedsBun() bool {
	return slices.ContainsFunc(s.Commands, func(c script.Command) bool {
		return c.Name == "yarn" || runsScripts(c) && scriptsCallYarn(s.project) || s.runsFileThatCallsYarn(c)
	})
}

// CallsBun reports whether the text calls Bun already.
func (s *Shell) CallsBun() bool {
	return slices.ContainsFunc(s.Commands, func(c script.Command) bool { return c.Name == "bun" || c.Name == "bunx" })
}

// runsScripts reports whether a command other than Yarn may run scripts of package.json.
func runsScripts(c script.Command) bool {
	words := withoutFlags(c.Arguments)
	runners := []string{"lerna", "turbo", "nx", "run-s", "run-p", "npm-run-all", "changeset", "semantic-release"}
	switch c.Name {
	case "npm":
		verbs := []string{"run", "run-script", "test", "t", "start", "publish", "pack", "version"}
		return len(words) > 0 && slices.Contains(verbs, words[0])
	case "npx":
		return len(words) > 0 && slices.Contains(runners, words[0])
	case "node":
		return slices.Contains(c.Arguments, "--run")
	}
	return slices.Contains(runners, c.Name)
}

func scriptsCallYarn(p *usage.Project) bool {
	return slices.ContainsFunc(p.Workspaces, func(w *script.Workspace) bool {
		return slices.ContainsFunc(w.Scripts, func(s model.Pair) bool { return HasWord(s.Value, "yarn") })
	})
}

func (s *Shell) runsFileThatCallsYarn(c script.Command) bool {
	name := c.Name
	switch words := withoutFlags(c.Arguments); {
	case name == "make":
		name = "Makefile"
	case slices.Contains([]string{"sh", "bash", "zsh", "source", "."}, name) && len(words) > 0:
		name = words[0]
	case !strings.Contains(name, "/"):
		return false
	}
	for _, file := range []string{path.Join(c.Folder, name), path.Clean(name)} {
		if s.project.Has(file) {
			f := s.project.Open(file)
			return f != nil && HasWord(f.Text, "yarn")
		}
	}
	return false
}

// IsSimple reports whether text is only words, which all shells read alike and a program without a shell can split.
func IsSimple(text string) bool { return !strings.ContainsAny(text, "\"'`$\\&|;<>(){}*?#~\n") }
