package check_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/tailscale/hujson"

	"yarn2bun/internal/bun/release"
)

// A change is one experiment in a .changes file. Blank lines separate them, and "#" starts a heading:
//
//	TITLE: accepted | TITLE: refused by 1.2 1.3
//	  set FILE KEY... = JSON
//	  delete FILE KEY...
//	  replace FILE OLD = NEW
//	  write FILE = TEXT
//	  remove FILE
//	  install
//
// The last step says that a dry run would not show the refusal. $REGISTRY, $HASH and $COMMIT are filled in.
type change struct {
	title     string
	refusedBy []string
	steps     []string
}

// files has the content of a project's files by name.
type files map[string]string

func readChanges(t *testing.T, path, registry string) (changes []change) {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	hash, commit := "sha1-"+strings.Repeat("A", 27)+"=", strings.Repeat("0123456789", 4)
	fill := strings.NewReplacer("$REGISTRY", registry, "$HASH", hash, "$COMMIT", commit)
	for block := range strings.SplitSeq(strings.TrimSpace(fill.Replace(string(text))), "\n\n") {
		if strings.HasPrefix(block, "#") {
			continue
		}
		lines := strings.Split(block, "\n  ")
		title, verdict, _ := strings.Cut(lines[0], ": ")
		c := change{title: title, steps: lines[1:]}
		if targets, isRefused := strings.CutPrefix(verdict, "refused by "); isRefused {
			c.refusedBy = strings.Fields(targets)
		} else if verdict != "accepted" {
			t.Fatalf("%s: %q has no verdict", path, lines[0])
		}
		changes = append(changes, c)
	}
	return changes
}

func (c change) isRefusedBy(target release.Target) bool {
	return slices.Contains(c.refusedBy, string(target))
}

func (c change) needsInstall() bool { return slices.Contains(c.steps, "install") }

// apply returns a copy of the project after the change.
func (c change) apply(project files) (files, error) {
	project = maps.Clone(project)
	for _, step := range c.steps {
		head, value, _ := strings.Cut(step, " = ")
		verb, rest, _ := strings.Cut(head, " ")
		file, operand, _ := strings.Cut(rest, " ")
		var err error
		switch verb {
		case "set", "delete":
			project[file], err = editJSON(project[file], strings.Fields(operand), value)
		case "replace":
			if !strings.Contains(project[file], operand) {
				err = fmt.Errorf("%s has no such text", file)
			}
			project[file] = strings.ReplaceAll(project[file], operand, value)
		case "write":
			project[file] = value + "\n"
		case "remove":
			delete(project, file)
		case "install":
		default:
			err = fmt.Errorf("no step is called %q", verb)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", step, err)
		}
	}
	return project, nil
}

// editJSON sets the value at a path, or deletes it if value is empty. It keeps the order of keys, which old Bun minds.
func editJSON(text string, keys []string, value string) (string, error) {
	tree, err := hujson.Parse([]byte(text))
	if err != nil {
		return "", err
	}
	type operation struct {
		Op    string          `json:"op"`
		Path  string          `json:"path"`
		Value json.RawMessage `json:"value,omitempty"`
	}
	var patch []operation
	pointer := ""
	for _, key := range keys {
		if pointer != "" && tree.Find(pointer) == nil {
			patch = append(patch, operation{"add", pointer, json.RawMessage("{}")})
		}
		pointer += "/" + strings.ReplaceAll(strings.Trim(key, `"`), "/", "~1")
	}
	switch exists := tree.Find(pointer) != nil; {
	case value == "" && !exists:
		return text, nil // not every target has it
	case value == "":
		patch = append(patch, operation{"remove", pointer, nil})
	case exists:
		patch = append(patch, operation{"replace", pointer, json.RawMessage(value)})
	default:
		patch = append(patch, operation{"add", pointer, json.RawMessage(value)})
	}
	encoded, err := json.Marshal(patch)
	if err == nil {
		err = tree.Patch(encoded)
	}
	return tree.String(), err
}
