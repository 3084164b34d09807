package script

import (
	"strings"
	"testing"

	"yarn2bun/internal/bun/release"
	"yarn2bun/pkg/model"
)

func TestProblemsOnWindows(t *testing.T) {
	for _, c := range []struct {
		dialect     model.Dialect
		text, lacks string
	}{
		{model.Berry, "A=1 yarn build && (tell $A | tell) > log", ""},
		{model.Berry, "tell ${PORT:-3000}", "${…}"},
		{model.Berry, "cd $INIT_CWD", "${…}"},
		{model.Berry, "tell $0", "functions"},
		{model.Berry, "tell & tell", "the command trap"},
		{model.Berry, "sh a.sh", ""},
		{model.V1, "yarn build && echo 50% > ${log}", ""},
		{model.V1, "SET A=1&& tell", "cmd.exe's command SET"},
		{model.V1, "tell %npm_package_version%", "%npm_package_version%"},
		{model.V1, `node scripts\build.js`, "paths with backslashes"},
		{model.V1, "tell > log 2>&1", "two redirections of one command"},
		{model.V1, "yarn workspaces run test", "the command sh"}, // which is given arguments
		{model.V1, "cross-env A=1 yarn workspaces run tell", "the command sh"},
	} {
		r := sample(c.dialect, release.Current)
		root := r.Projects[0].root()
		root.Scripts = append(root.Scripts, pairs("x", c.text)...)
		got := ""
		for _, problem := range r.ProblemsOnWindows(ScriptName{".", "x"}, c.text == "yarn workspaces run test") {
			_, got, _ = strings.Cut(problem.What, " lacks ")
		}
		if got != c.lacks {
			t.Errorf("%s: got %q, want %q", c.text, got, c.lacks)
		}
	}
}
