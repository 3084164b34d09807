package image

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/repo"
	"yarn2bun/internal/project/residue"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/project/script"
)

// A stage is a FROM and the instructions that follow it.
type stage struct {
	*file
	from *instruction
	// name is in lower case.
	name         string
	parent       *stage
	instructions []*instruction
	commands     []*command
	// targets has where each COPY and ADD puts its files.
	targets map[*instruction]string
	inherited
}

// inherited is what a stage has from its parent.
type inherited struct {
	// image is that of the first ancestor, with the defaults of its variables.
	image, workdir string
	folders        mounts
	variables      map[string]string
	// project is the one whose files it has copied last, or nil.
	project                        *scan.Project
	isWindows, hasBun, isInstalled bool
}

// mounts has the folder of the repository that each of some folders of a machine holds.
type mounts map[string]string

// locate returns the folder of the repository for one of the machine, or "" if that is not known.
func (m mounts) locate(absolute string) string {
	absolute = path.Clean(absolute)
	for at := absolute; ; at = path.Dir(at) {
		if folder, ok := m[at]; ok && !strings.Contains(absolute[len(at):], "$") {
			return path.Join(folder, repo.Relative(at, absolute))
		} else if at == "/" || at == "." {
			return ""
		}
	}
}

func (d *file) newStage(from *instruction) *stage {
	s := &stage{file: d, from: from, targets: map[*instruction]string{}}
	image := expand(from.Arguments[0].Text, d.arguments)
	s.inherited = inherited{image: image, workdir: "/", folders: mounts{}, variables: map[string]string{}}
	if len(from.Arguments) == 3 {
		s.name = strings.ToLower(from.Arguments[2].Text)
	}
	if s.parent = d.stageNamed(s.image); s.parent != nil {
		s.inherited = s.parent.inherited
		s.folders, s.variables = maps.Clone(s.folders), maps.Clone(s.variables)
	} else {
		s.isWindows = d.parsed.Escape == '`' || strings.Contains(s.image, "nanoserver") || strings.Contains(s.image, "servercore")
	}
	return s
}

// read follows what an instruction does to the stage, and translates its command. It reports nothing yet.
func (s *stage) read(in *instruction) {
	s.instructions = append(s.instructions, in)
	if len(in.Arguments) == 0 {
		return
	}
	switch in.Name {
	case "WORKDIR":
		s.workdir = s.inImage(in.Arguments[0].Text)
	case "SHELL":
		s.isWindows = len(in.List) > 0 && slices.ContainsFunc([]string{"powershell", "pwsh", "cmd"}, func(name string) bool {
			return strings.Contains(strings.ToLower(in.List[0].Text), name)
		})
	case "ENV", "ARG":
		s.variables = maps.Clone(s.variables) // earlier commands keep theirs
		for _, v := range variablesOf(in) {
			if value := cmp.Or(expand(v.value, s.variables), s.arguments[v.name]); value != "" && !strings.Contains(value, "$") {
				s.variables[v.name] = value
			} else {
				delete(s.variables, v.name)
			}
		}
	case "COPY", "ADD":
		s.readCopy(in)
	case "RUN", "CMD", "ENTRYPOINT", "HEALTHCHECK":
		c := s.readCommand(in)
		s.commands, s.isInstalled = append(s.commands, c), s.isInstalled || c.Run.Facts.Has(reach.Installs)
		s.Runs(c.Run)
	}
}

// inImage resolves a path against the working directory. One that starts with an unknown variable counts as absolute.
func (s *stage) inImage(name string) string {
	if name = expand(name, s.variables); strings.HasPrefix(name, "/") || strings.HasPrefix(name, "$") {
		return path.Clean(strings.NewReplacer("{", "", "}", "").Replace(name))
	}
	return path.Join(s.workdir, name)
}

func (s *stage) place() script.Place {
	at := s.Place(s.folders.locate(s.workdir))
	if s.project != nil {
		at.Project = s.project.Root
	}
	at.Variables, at.IsInstalled, at.NoPOSIX = s.variables, s.isInstalled, s.isWindows
	at.KeepsSetup, at.Locate = true, maps.Clone(s.folders).locate
	return at
}

// lineage returns the stage and its ancestors.
func (s *stage) lineage() (all []*stage) {
	for ; s != nil; s = s.parent {
		all = append(all, s)
	}
	return all
}

// ContainerKey returns the node of what containers run on a stage of a Dockerfile. The name "" is for the last.
func ContainerKey(file, stage string) reach.Key {
	return reach.Key{File: file, Name: "container " + stage}
}

// machine returns the stage's commands, and then what other files have its containers run.
func (s *stage) machine() (m reach.Machine) {
	for _, c := range s.commands {
		m = append(m, c.Run)
	}
	if s.name != "" {
		m = append(m, reach.Run{Calls: []reach.Key{ContainerKey(s.Path, s.name)}})
	}
	if s == s.stages[len(s.stages)-1] {
		m = append(m, reach.Run{Calls: []reach.Key{ContainerKey(s.Path, "")}})
	}
	return m
}

// facts returns what holds for the stage, or for any that builds on it.
func (s *stage) facts() (facts reach.Facts) {
	for _, other := range s.stages {
		if slices.Contains(other.lineage(), s) {
			facts |= s.Graph.OfAll(other.machine())
		}
	}
	return facts
}

func (s *stage) rewrite() {
	facts := s.facts()
	// A stage that provides Yarn and never calls it does so for commands that are given to the container.
	providesYarn := slices.ContainsFunc(s.commands, func(c *command) bool { return slices.ContainsFunc(c.Commands, script.ProvidesYarn) })
	isForOthers := providesYarn && !facts.Has(reach.NeedsBun|reach.KeepsYarn) && s.MayDropYarn(0)
	dropsYarn := s.MayDropYarn(facts) && !isForOthers
	s.addBun(isForOthers)
	if dropsYarn && s.hasBun && len(s.instructions) > 0 {
		s.TidyComments(s.from.Start, s.instructions[len(s.instructions)-1].End)
	}
	for _, c := range s.commands {
		s.report(c, dropsYarn)
	}
	for _, in := range s.instructions {
		switch in.Name {
		case "COPY", "ADD":
			s.rewriteCopy(in)
		case "RUN":
			s.rewriteMounts(in, dropsYarn)
		case "ENV", "ARG":
			s.rewriteVariables(in, dropsYarn)
		}
	}
	s.addInstall()
	s.checkMembers()
}

const bunBinary = "/usr/local/bin/bun"

// addBun copies Bun into a stage that needs it and has it neither from its base nor by an instruction of its own.
func (s *stage) addBun(isForOthers bool) {
	bringsBun := slices.ContainsFunc(s.instructions, func(in *instruction) bool {
		isBinary := func(w word) bool { return path.Base(w.Text) == "bun" }
		return in.Name == "COPY" && (strings.Contains(in.Flag("--from"), "oven/bun") || slices.ContainsFunc(pathsOf(in), isBinary))
	}) || slices.ContainsFunc(s.commands, func(c *command) bool { return c.ProvidesBun })
	s.hasBun = s.parent != nil && s.parent.hasBun || strings.Contains(s.image, "oven/bun") || bringsBun
	if s.hasBun || !isForOthers && s.Graph.FirstNeed(s.machine()) < 0 && s.installWithoutCommand() == nil {
		return
	}
	if s.hasBun = true; s.isWindows {
		s.Leave(s.from.Start, finding.NoBun.With("run `npm install -g bun@"+s.BunVersion+"` in this stage"))
		return
	}
	source := "oven/bun:" + s.BunVersion
	if s.usesMusl() {
		source += "-alpine"
	}
	if platform := s.platform(); platform != "" {
		source = s.addBunStage(source, platform)
	}
	s.insertAfter(s.from, fmt.Sprintf("COPY --from=%s %s %[2]s\n", source, bunBinary), "the stage calls Bun")
	variant := s.image[strings.LastIndexByte(s.image, '}')+1:]
	if strings.Contains(s.image, "${") && variant == "" && !s.usesMusl() && !s.runs("apt-get") {
		const advice = `if it is, add "-alpine" to the tag of oven/bun`
		s.Leave(s.from.Start, finding.BunForImage.With("a variable names the base image, which may be Alpine", advice))
	}
}

// runs reports whether the stage or an ancestor runs a program.
func (s *stage) runs(program string) bool {
	return slices.ContainsFunc(s.lineage(), func(ancestor *stage) bool {
		return slices.ContainsFunc(ancestor.commands, func(c *command) bool { return slices.Contains(strings.Fields(c.Text), program) })
	})
}

// usesMusl reports whether the stage builds on Alpine. Wolfi has apk too, but with glibc.
func (s *stage) usesMusl() bool {
	isWolfi := strings.Contains(s.image, "wolfi") || strings.Contains(s.image, "chainguard")
	return strings.Contains(s.image, "alpine") || !isWolfi && s.runs("apk")
}

// platform returns the --platform of the stage's base image, unless that is the default.
func (s *stage) platform() string {
	lineage := s.lineage()
	platform := lineage[len(lineage)-1].from.Flag("--platform")
	if strings.Trim(platform, "${}") == "TARGETPLATFORM" {
		return ""
	}
	return platform
}

// addBunStage returns the name of a new stage with Bun for a platform. "COPY --from=IMAGE" would take the target's binary.
func (s *stage) addBunStage(image, platform string) string {
	if slices.ContainsFunc(s.parsed.Instructions, func(in *instruction) bool {
		_, err := strconv.Atoi(in.Flag("--from"))
		return err == nil
	}) {
		advice := "if that is not the target's, copy Bun from a stage `FROM --platform=" + platform + " " + image + "`"
		s.Leave(s.from.Start, finding.BunForImage.With("this stage runs on the platform "+platform, advice))
		return image
	}
	if name := s.bunStages[platform+" "+image]; name != "" {
		return name
	}
	name := "bun-for-" + cmp.Or(s.name, "stage-"+strconv.Itoa(slices.Index(s.stages, s)))
	at := s.aboveComments(s.from.Start)
	s.bunStages[platform+" "+image] = name
	from := fmt.Sprintf("FROM --platform=%s %s AS %s\n\n", platform, image, name)
	s.change(extent{Start: at, End: at}, from, "Bun must run on the stage's platform")
	return name
}

// A variable is one that ENV or ARG sets.
type variable struct {
	name, value string
	word        word
}

func variablesOf(in *instruction) (all []variable) {
	if len(in.Arguments) > 1 && !strings.Contains(in.Arguments[0].Text, "=") && in.Name == "ENV" {
		return []variable{{in.Arguments[0].Text, in.Arguments[1].Text, in.Arguments[0]}}
	}
	for _, w := range in.Arguments {
		name, value, _ := strings.Cut(w.Text, "=")
		all = append(all, variable{name, value, w})
	}
	return all
}

func (s *stage) rewriteVariables(in *instruction, dropsYarn bool) {
	variables := variablesOf(in)
	isObsolete := make([]bool, len(variables))
	for i, v := range variables {
		switch fate := s.Variable(v.name, v.value); {
		case fate.Item != nil:
			s.Leave(v.word.Start, *fate.Item)
		case fate.NewName != "" && in.Name == "ENV" && dropsYarn:
			s.replaceIn(v.word, v.name, fate.NewName, "")
		default:
			isObsolete[i] = fate.IsObsolete && dropsYarn && len(residue.Hits(v.value)) == 0
		}
	}
	if len(variables) > 0 && !slices.Contains(isObsolete, false) {
		s.remove(in, "only Yarn reads this variable")
		return
	}
	for i, v := range variables {
		if isObsolete[i] && slices.Contains(isObsolete[i:], false) {
			s.change(extent{Start: v.word.Start, End: variables[i+1].word.Start}, "", "only Yarn reads this variable")
		} else if isObsolete[i] {
			s.change(extent{Start: variables[i-1].word.End, End: v.word.End}, "", "only Yarn reads this variable")
		}
	}
}
