package e2e

import (
	"testing"

	. "yarn2bun/internal/testbed"
)

func TestEditedStreamIsChecked(t *testing.T) {
	p := small(start(t))
	p.OK("ylparse yarn.lock | hoist > ../stream")
	// Each edit is a filter of jq for the records that its condition selects.
	edits := []struct{ condition, filter, want string }{
		{`.key == "a/b"`, `empty`, `a@1.0.0 needs b@1.0.0, but from the key "a" it finds b@2.0.0`},
		{`.to == "a@1.0.0"`, `empty`, "no edge leads to a@1.0.0"},
		{`.key == "a"`, `empty`, `is below "a", which is not a key`},
		{`.key == "b"`, `., .`, "occurs twice"},
		{`.key == "b"`, `.id = "c@1.0.0"`, "lacks an installable entry"},
		{`.type == "meta"`, `empty`, "a meta record"},
		{`.type == "meta"`, `.integrity = "10c0/ab"`, "not one well-formed hash"},
		{`.type == "edge"`, `.from = "x"`, "which the stream does not have"},
		{`.type == "edge"`, `.group = "x"`, "unknown group"},
		{`.type == "entry"`, `.kind = "workspace"`, "does not fit its kind"},
		{`.type == "entry"`, `.version = "9.0.0"`, "stdin:2: this entry record has the id"},
		{`.type == "entry"`, `.patterns = 1`, "wrong type"},
		{`.type == "begin"`, `.format = 2`, "format 2"},
		{`.type == "layout"`, `.bun = "9"`, "not a version of Bun"},
		{`.type == "end"`, `., {type: "key", key: "x"}`, "follows the end record"},
	}
	for _, edit := range edits {
		line := "jq -c 'if " + edit.condition + " then " + edit.filter + " else . end' ../stream | bunemit"
		Equal(t, "stdout", p.Exits(1, line, edit.want).Out, "")
	}
}
