package commands

import (
	"os"
	"slices"
	"strings"
	"testing"
)

func TestEveryFolderOfCmdIsACommand(t *testing.T) {
	entries, err := os.ReadDir("../../../cmd")
	if err != nil {
		t.Fatal(err)
	}
	var folders []string
	for _, entry := range entries {
		folders = append(folders, entry.Name())
		if found, _ := Find(entry.Name()); found.Name != entry.Name() {
			t.Errorf("a binary named %s runs %q", entry.Name(), found.Name)
		}
	}
	if names := slices.Sorted(slices.Values(Names())); !slices.Equal(names, folders) {
		t.Errorf("the commands are %v, and cmd has %v", names, folders)
	}
}

func TestChoose(t *testing.T) {
	tests := []struct{ line, command, arguments string }{
		{"hoist --offline", "hoist", "--offline"},
		{"/opt/ylparse/bunemit", "bunemit", ""},
		{`C:\Tools\HOIST.EXE -`, "hoist", "-"},
		{"./yarn2bun-1.0.0 --fix", "yarn2bun", "--fix"},
		{"yarn2bun hoist", "yarn2bun", "hoist"},
		{"yarn2bun.exe --as=ylparse yarn.lock", "ylparse", "yarn.lock"},
		{"yarn2bun --as=yarn2bun --as=hoist", "yarn2bun", "--as=hoist"},
		{"yarn2bun --fix --as=hoist", "yarn2bun", "--fix --as=hoist"},
	}
	for _, test := range tests {
		chosen, args, err := choose(strings.Fields(test.line))
		if err != nil {
			t.Fatalf("%s: %v", test.line, err)
		}
		if arguments := strings.Join(args[1:], " "); chosen.Name != test.command || arguments != test.arguments {
			t.Errorf("%s runs %s with %q, want %s with %q", test.line, chosen.Name, arguments, test.command, test.arguments)
		}
	}
}

func TestChooseRefusesAnUnknownName(t *testing.T) {
	for _, flag := range []string{"--as=", "--as=lift", "--as=bin/hoist"} {
		if chosen, _, err := choose([]string{"yarn2bun", flag}); err == nil {
			t.Errorf("%s runs %s", flag, chosen.Name)
		}
	}
}
