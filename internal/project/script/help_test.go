package script

import (
	"encoding/json"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/testbed"
	"yarn2bun/pkg/model"
)

// TestHelpIsCovered checks that testdata/help.txt shows what becomes of each command in the help of the real Yarns,
// and of each flag of a command that is not listed as a whole.
func TestHelpIsCovered(t *testing.T) {
	t.Parallel()
	p := testbed.NewProject(t, testbed.NewRegistry(t))
	text, err := os.ReadFile("testdata/help.txt")
	if err != nil {
		t.Fatal(err)
	}
	classic, berry, _ := strings.Cut(string(text), "\n@ berry")

	flagsIn := func(help string) (flags []string) {
		for _, match := range regexp.MustCompile(`(?m)^    (?:-[-\w]+, )?(--[-\w]+)`).FindAllStringSubmatch(help, -1) {
			flags = append(flags, match[1])
		}
		return flags
	}
	help := p.OK("yarn1 --help").Out
	general := flagsIn(help)
	commands := regexp.MustCompile(`(?m)^    - (\S+)`).FindAllStringSubmatch(help, -1)
	for _, flag := range general {
		checkCovered(t, model.V1, classic, flag, nil)
	}
	for _, command := range commands {
		checkCovered(t, model.V1, classic, command[1], func() []string {
			own := flagsIn(p.OK("yarn1 help " + command[1]).Out)
			return slices.DeleteFunc(own, func(flag string) bool { return slices.Contains(general, flag) })
		})
	}

	var definitions []struct {
		Path    string
		Options []struct{ Definition string }
	}
	if err := json.Unmarshal([]byte(p.OK("yarn4 --clipanion=definitions").Out), &definitions); err != nil {
		t.Fatal(err)
	}
	for _, d := range definitions {
		checkCovered(t, model.Berry, berry, strings.TrimPrefix(d.Path, "yarn "), func() (flags []string) {
			for _, option := range d.Options {
				names := strings.Split(strings.Fields(option.Definition)[0], ",")
				flags = append(flags, names[len(names)-1])
			}
			return flags
		})
	}
	if len(general) < 40 || len(commands) < 40 || len(definitions) < 40 {
		t.Errorf("the help has only %d flags, and %d and %d commands", len(general), len(commands), len(definitions))
	}
}

func checkCovered(t *testing.T, dialect model.Dialect, cases, command string, flags func() []string) {
	t.Helper()
	var calls []string
	for line := range strings.Lines(cases) {
		if line = strings.TrimSpace(line) + " "; strings.HasPrefix(line, "$ yarn "+command+" ") {
			calls = append(calls, line[len("$ "):])
		}
	}
	if len(calls) == 0 {
		t.Errorf("%s: no case has `yarn %s`", dialect, command)
		return
	}
	problems := sample(dialect, "1.5").Translate(calls[0], Place{Folder: "."}).Problems
	if len(problems) > 0 && problems[0].ID == finding.UnknownScript.ID {
		t.Errorf("%s: `yarn %s` is taken for a script", dialect, command)
	}
	if flags == nil || len(problems) > 0 {
		return
	}
	for _, flag := range flags() {
		if !slices.ContainsFunc(calls, func(call string) bool { return strings.Contains(call, " "+flag+" ") }) {
			t.Errorf("%s: no case has `yarn %s %s`", dialect, command, flag)
		}
	}
}
