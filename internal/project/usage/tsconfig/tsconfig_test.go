package tsconfig

import (
	"os"
	"path/filepath"
	"testing"

	"yarn2bun/internal/project/usage"
	"yarn2bun/pkg/model"
)

func TestChain(t *testing.T) {
	root := t.TempDir()
	if err := os.Mkdir(filepath.Join(root, "shared"), 0o777); err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"tsconfig.json":        `{"extends": "@repo/config"}`,
		"tsconfig.other.json":  `{"extends": ["./tsconfig", "from-registry"]}`,
		"shared/tsconfig.json": `{"extends": "../tsconfig.json", "compilerOptions": {"types": []}}`,
	} {
		if err := os.WriteFile(filepath.Join(root, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	project, err := usage.Load(root, model.V1, "", []*model.Workspace{{Path: "."}, {Path: "shared", Name: "@repo/config"}})
	if err != nil {
		t.Fatal(err)
	}
	chain, isWhole := Chain(project.Open("tsconfig.json"))
	if len(chain) != 2 || !isWhole || !HasOption(chain, "types") || HasOption(chain, "typeRoots") {
		t.Errorf("a cycle through a workspace gives %d files, whole: %v", len(chain), isWhole)
	}
	if chain, isWhole = Chain(project.Open("tsconfig.other.json")); len(chain) != 3 || isWhole {
		t.Errorf("a base from the registry gives %d files, whole: %v", len(chain), isWhole)
	}
}
