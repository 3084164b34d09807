package dockerfile

import (
	"cmp"
	"fmt"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"

	"yarn2bun/internal/project/usage/automation"
)

// A stage is a FROM and the instructions that follow it.
type stage struct {
	*dockerfile
	from *instruction
	// name is in lower case. image is that of the stage's first ancestor, with the defaults of its variables.
	name, image  string
	parent       *stage
	instructions []*instruction
	commands     []*command

	// These are inherited from the parent.
	workdir string
	// root is where the project's root is in the image, or "" if that is not known.
	root string
	// shell is that of a SHELL instruction, if it is not like sh.
	shell string
	// yarnCache is the value of YARN_CACHE_FOLDER, or of Bun's variable that takes its place.
	yarnCache string
	hasBun    bool
}

func (d *dockerfile) readStages(instructions []*instruction) {
	var s *stage
	for _, in := range instructions {
		switch {
		case in.name == "FROM" && len(in.arguments) > 0:
			s = d.newStage(in)
			d.stages = append(d.stages, s)
		case s != nil:
			s.read(in)
		case in.name == "ARG":
			for _, w := range in.arguments {
				if name, value, ok := strings.Cut(w.text, "="); ok {
					d.variables[name] = d.expand(value)
				}
			}
		}
	}
}

// expand fills in the defaults of variables. One without a default stays.
func (d *dockerfile) expand(text string) string {
	return os.Expand(text, func(reference string) string {
		name, fallback, _ := strings.Cut(reference, ":-")
		return cmp.Or(d.variables[name], fallback, "${"+reference+"}")
	})
}

func (d *dockerfile) newStage(from *instruction) *stage {
	s := &stage{dockerfile: d, from: from, image: d.expand(from.arguments[0].text), workdir: "/"}
	if len(from.arguments) == 3 {
		s.name = strings.ToLower(from.arguments[2].text)
	}
	if s.parent = d.stageNamed(s.image); s.parent != nil {
		p := s.parent
		s.image, s.workdir, s.root, s.shell, s.yarnCache = p.image, p.workdir, p.root, p.shell, p.yarnCache
	} else if d.escape == '`' || strings.Contains(s.image, "nanoserver") || strings.Contains(s.image, "servercore") {
		s.shell = "cmd"
	}
	return s
}

// stageNamed returns the stage with a name or a number, or nil.
func (d *dockerfile) stageNamed(name string) *stage {
	for i, s := range d.stages {
		if s.name != "" && s.name == strings.ToLower(name) || strconv.Itoa(i) == name {
			return s
		}
	}
	return nil
}

// read follows what an instruction does to the stage, and translates its command. It reports nothing yet.
func (s *stage) read(in *instruction) {
	s.instructions = append(s.instructions, in)
	if len(in.arguments) == 0 {
		return
	}
	switch in.name {
	case "WORKDIR":
		s.workdir = s.inImage(in.arguments[0].text)
	case "SHELL":
		if s.shell = ""; len(in.list) > 0 && isWindowsShell(in.list[0].text) {
			s.shell = in.list[0].text
		}
	case "ENV":
		for _, v := range variablesOf(in) {
			if v.name == "YARN_CACHE_FOLDER" || v.name == "BUN_INSTALL_CACHE_DIR" {
				s.yarnCache = v.value
			}
		}
	case "COPY", "ADD":
		s.findRoot(in)
	case "RUN", "CMD", "ENTRYPOINT", "HEALTHCHECK":
		s.commands = append(s.commands, s.readCommands(in)...)
	}
}

func isWindowsShell(program string) bool {
	return slices.ContainsFunc([]string{"powershell", "pwsh", "cmd"}, func(name string) bool {
		return strings.Contains(strings.ToLower(program), name)
	})
}

// inImage resolves a path against the working directory. One that starts with a variable counts as absolute.
func (s *stage) inImage(name string) string {
	if strings.HasPrefix(name, "/") || strings.HasPrefix(name, "$") {
		return path.Clean(strings.NewReplacer("{", "", "}", "").Replace(name))
	}
	return path.Join(s.workdir, name)
}

// folder returns the project's folder that the working directory stands for, or "" if that is not known.
func (s *stage) folder() string {
	if s.root == s.workdir {
		return "."
	}
	rest, ok := strings.CutPrefix(s.workdir, strings.TrimSuffix(s.root, "/")+"/")
	if s.root == "" || !ok || strings.Contains(rest, "$") {
		return ""
	}
	return rest
}

// lineage returns the stage and its ancestors.
func (s *stage) lineage() (all []*stage) {
	for ; s != nil; s = s.parent {
		all = append(all, s)
	}
	return all
}

// anyCommand reports whether a command of the stage, or of one that builds on it, passes the test.
func (s *stage) anyCommand(test func(*command) bool) bool {
	return slices.ContainsFunc(s.stages, func(other *stage) bool {
		return slices.Contains(other.lineage(), s) && slices.ContainsFunc(other.commands, test)
	})
}

func (s *stage) rewrite() {
	s.addBun()
	canDropYarn := !s.isForOthers() && !s.anyCommand((*command).keepsYarn) && !automation.HasWord(s.Text, "pnpm")
	for _, c := range s.commands {
		s.report(c, canDropYarn)
	}
	for _, in := range s.instructions {
		switch in.name {
		case "COPY", "ADD":
			s.rewriteCopy(in)
		case "RUN":
			s.rewriteMounts(in)
		case "ENV", "ARG":
			s.rewriteVariables(in)
		}
	}
	s.checkMembers()
}

// isForOthers reports whether the stage provides Yarn though the file never calls it. Commands that are given to
// the container then do, so it keeps Yarn and gets Bun too.
func (s *stage) isForOthers() bool {
	providesYarn := func(c *command) bool { return slices.ContainsFunc(c.Commands, automation.ProvidesYarn) }
	callsEither := func(c *command) bool { return c.NeedsBun() || c.CallsBun() }
	return slices.ContainsFunc(s.commands, providesYarn) && !s.anyCommand(callsEither) && !automation.HasWord(s.Text, "pnpm")
}

const bunBinary = "/usr/local/bin/bun"

// addBun copies Bun into a stage that needs it and has it neither from its base nor by an instruction of its own.
func (s *stage) addBun() {
	s.hasBun = s.parent != nil && s.parent.hasBun || strings.Contains(s.image, "oven/bun") || s.bringsBun()
	if s.hasBun || s.shell != "" || !s.isForOthers() && !slices.ContainsFunc(s.commands, (*command).NeedsBun) {
		return
	}
	s.hasBun = true
	source := "oven/bun:" + s.Project.BunVersion()
	if s.usesMusl() {
		source += "-alpine"
	}
	if platform := s.platform(); platform != "" {
		source = s.addBunStage(source, platform)
	}
	s.insertAfter(s.from, fmt.Sprintf("COPY --from=%s %s %[2]s\n", source, bunBinary), "the stage calls Bun")
	if s.isLibcUnknown() {
		s.leave(s.from.start, "a variable names the base image, which may be Alpine", `if it is, add "-alpine" to the tag of oven/bun`)
	}
}

func (s *stage) bringsBun() bool {
	copiesBun := func(in *instruction) bool {
		isBinary := func(w word) bool { return path.Base(w.text) == "bun" }
		return in.name == "COPY" && (strings.Contains(in.flag("--from"), "oven/bun") || slices.ContainsFunc(in.paths(), isBinary))
	}
	return slices.ContainsFunc(s.instructions, copiesBun) ||
		slices.ContainsFunc(s.commands, func(c *command) bool { return c.ProvidesBun() })
}

// runs reports whether the stage or an ancestor runs a program.
func (s *stage) runs(program string) bool {
	return slices.ContainsFunc(s.lineage(), func(ancestor *stage) bool {
		return slices.ContainsFunc(ancestor.commands, func(c *command) bool { return automation.HasWord(c.value.Value, program) })
	})
}

// usesMusl reports whether the stage builds on Alpine. Wolfi has apk too, but with glibc.
func (s *stage) usesMusl() bool {
	isWolfi := strings.Contains(s.image, "wolfi") || strings.Contains(s.image, "chainguard")
	return strings.Contains(s.image, "alpine") || !isWolfi && s.runs("apk")
}

func (s *stage) isLibcUnknown() bool {
	variant := s.image[strings.LastIndexByte(s.image, '}')+1:]
	return strings.Contains(s.image, "${") && variant == "" && !s.usesMusl() && !s.runs("apt-get")
}

// platform returns the --platform of the stage's base image, unless that is the default.
func (s *stage) platform() string {
	lineage := s.lineage()
	platform := lineage[len(lineage)-1].from.flag("--platform")
	if strings.Trim(platform, "${}") == "TARGETPLATFORM" {
		return ""
	}
	return platform
}

// addBunStage returns the name of a new stage with Bun for a platform. "COPY --from=IMAGE" would take the target's binary.
func (s *stage) addBunStage(image, platform string) string {
	isNumbered := func(in *instruction) bool {
		_, err := strconv.Atoi(in.flag("--from"))
		return err == nil
	}
	if slices.ContainsFunc(s.stages, func(other *stage) bool { return slices.ContainsFunc(other.instructions, isNumbered) }) {
		advice := "if that is not the target's, copy Bun from a stage `FROM --platform=" + platform + " " + image + "`"
		s.leave(s.from.start, "this stage runs on the platform "+platform, advice)
		return image
	}
	name := "bun-for-" + cmp.Or(s.name, "stage-"+strconv.Itoa(slices.Index(s.stages, s)))
	at := s.from.start
	for at > s.directivesEnd {
		previous := strings.LastIndexByte(s.Text[:at-1], '\n') + 1
		if !strings.HasPrefix(s.Text[previous:], "#") {
			break
		}
		at = previous
	}
	s.change(extent{at, at}, fmt.Sprintf("FROM --platform=%s %s AS %s\n\n", platform, image, name), "Bun must run on the stage's platform")
	return name
}

// A variable is one that ENV or ARG sets.
type variable struct {
	name, value string
	word        word
}

func variablesOf(in *instruction) (all []variable) {
	if len(in.arguments) > 1 && !strings.Contains(in.arguments[0].text, "=") && in.name == "ENV" {
		return []variable{{in.arguments[0].text, in.arguments[1].text, in.arguments[0]}}
	}
	for _, w := range in.arguments {
		name, value, _ := strings.Cut(w.text, "=")
		all = append(all, variable{name, value, w})
	}
	return all
}

func (s *stage) rewriteVariables(in *instruction) {
	for _, v := range variablesOf(in) {
		switch advice := automation.ReplacementOf(v.name, v.value); {
		case advice != "":
			s.leave(v.word.start, "Bun does not read "+v.name, advice)
		case v.name == "YARN_CACHE_FOLDER" && in.name == "ENV" && !s.refersTo(v.name):
			s.replaceIn(v.word, v.name, "BUN_INSTALL_CACHE_DIR", "")
		case automation.HasWord(v.value, "yarn"):
			s.leave(v.word.start, "the value of "+v.name+" names Yarn", "write Bun's command there, and see that the stage has Bun")
		}
	}
}

func (d *dockerfile) refersTo(variable string) bool {
	return strings.Contains(d.Text, "$"+variable) || strings.Contains(d.Text, "${"+variable)
}
