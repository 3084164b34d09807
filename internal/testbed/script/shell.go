package script

import (
	"os"
	"regexp"
	"strconv"
	"strings"

	"yarn2bun/internal/testbed"
)

func init() {
	Define("bash", bash)
	Define("exits", exits)
	DefineCheck("contains", contains)
	Define("equals", equals)
	Define("expand", expand)
	Define("write", write)
	Define("replace", replace)
	Define("save", save)
	Define("restore", restore)
	Define("unchanged", unchanged)
}

// bash runs a line with -e and pipefail. It must succeed.
func bash(s *State, args []string) { exits(s, append([]string{"0", "bash"}, args...)) }

// exits runs a program, or a line of bash, that must end with the code and must not panic.
func exits(s *State, args []string) {
	s.Usage(len(args) >= 2, "exits CODE PROGRAM [ARG...], or exits CODE bash LINE")
	want, err := strconv.Atoi(args[0])
	s.Check(err)
	var result testbed.Result
	if args[1] == "bash" {
		s.Usage(len(args) == 3, "bash 'LINE'")
		result = s.bash(args[2])
	} else {
		result = s.execute(args[1], args[2:]...)
	}
	if result.Code != want {
		s.Fatalf("exit code %d, want %d", result.Code, want)
	}
}

// text returns a file, stdout, stderr, or both of these for "output".
func (s *State) text(name string) string {
	if name == "output" {
		return s.ReadFile("stdout") + s.ReadFile("stderr")
	}
	return s.ReadFile(name)
}

// contains checks that a file has each of the literal texts. Negated, it must have none of them.
func contains(s *State, args []string) {
	s.Usage(len(args) >= 2, "[!] contains FILE|stdout|stderr|output TEXT...")
	text := s.text(args[0])
	for _, want := range args[1:] {
		switch found := strings.Contains(text, want); {
		case found && s.Negated:
			s.Fatalf("%s has %#q:\n%s", args[0], want, text)
		case !found && !s.Negated:
			s.Fatalf("%s lacks %#q:\n%s", args[0], want, text)
		}
	}
}

// equals checks that a file consists of exactly the lines. With no lines, it must be empty.
func equals(s *State, args []string) {
	s.Usage(len(args) >= 1, "equals FILE|stdout|stderr|output [LINE...]")
	var want strings.Builder
	for _, line := range args[1:] {
		want.WriteString(line + "\n")
	}
	testbed.Equal(s.Project.T, args[0], s.text(args[0]), want.String())
}

// expand replaces each ${NAME} in the files by that variable of the script, if it is set.
func expand(s *State, args []string) {
	s.Usage(len(args) >= 1, "expand FILE...")
	reference := regexp.MustCompile(`\$\{\w+\}`)
	for _, file := range args {
		s.writeFile(file, reference.ReplaceAllStringFunc(s.ReadFile(file), func(match string) string {
			if value := s.Getenv(strings.Trim(match, "${}")); value != "" {
				return value
			}
			return match
		}))
	}
}

// write makes a file of the lines. After -escaped they may have Go's escapes, such as \r and \xe9.
func write(s *State, args []string) {
	isEscaped := len(args) > 0 && args[0] == "-escaped"
	if isEscaped {
		args = args[1:]
	}
	s.Usage(len(args) >= 1, "write [-escaped] FILE [LINE...]")
	var text strings.Builder
	for _, line := range args[1:] {
		if isEscaped {
			var err error
			line, err = strconv.Unquote(`"` + strings.ReplaceAll(line, `"`, `\"`) + `"`)
			s.Check(err)
		}
		text.WriteString(line + "\n")
	}
	s.writeFile(args[0], text.String())
}

// replace changes every occurrence of a literal text in a file. There must be one.
func replace(s *State, args []string) {
	s.Usage(len(args) == 3, "replace FILE OLD NEW")
	contains(s, args[:2])
	s.writeFile(args[0], strings.ReplaceAll(s.ReadFile(args[0]), args[1], args[2]))
}

func (s *State) writeFile(name, content string) { testbed.WriteFiles("", s.MkAbs(name), content) }

// save keeps a copy of the current folder, without any node_modules, for restore.
func save(s *State, args []string) {
	s.Usage(len(args) == 0, "save")
	s.Project.OK(`rm -rf "$WORK/saved"; cp -a . "$WORK/saved"; cd "$WORK/saved"; ` + testbed.Uninstall)
}

// restore makes the current folder what save kept.
func restore(s *State, args []string) {
	s.Usage(len(args) == 0, "restore")
	_, err := os.Stat(s.Getenv("WORK") + "/saved")
	s.Check(err)
	s.Project.OK(`find . -mindepth 1 -delete; cp -a "$WORK/saved/." .`)
}

// unchanged checks that the current folder, apart from any node_modules, is what save kept.
func unchanged(s *State, args []string) {
	s.Usage(len(args) == 0, "unchanged")
	s.Project.OK(`diff -r --no-dereference -x node_modules "$WORK/saved" .`)
}
