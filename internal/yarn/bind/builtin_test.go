package bind

import (
	"regexp"
	"testing"

	"yarn2bun/internal/testbed"
)

func TestBuiltinTableIsYarns(t *testing.T) {
	want := testbed.Node[string](t, `() => require("@yarnpkg/extensions").packageExtensions
		.flatMap(([selector, {dependencies = {}}]) => Object.entries(dependencies).map(dep => [selector, ...dep].join("\t") + "\n")).join("")`, 0)
	testbed.Equal(t, "builtin.tsv", regexp.MustCompile(`(?m)^#.*\n`).ReplaceAllString(builtinTable, ""), want)
}
