package testbed

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"testing"
)

// Node applies a JavaScript function to input, with the packages of scripts/tools at hand, and returns its result.
func Node[Output, Input any](t testing.TB, function string, input Input) (output Output) {
	t.Helper()
	text, err := json.Marshal(input)
	must(err)
	cmd := exec.Command("node", "-e", "console.log(JSON.stringify(("+function+")(JSON.parse(fs.readFileSync(0, 'utf8')))))")
	cmd.Dir, cmd.Stdin = Tools(t), bytes.NewReader(text)
	if text, err = cmd.CombinedOutput(); err != nil || json.Unmarshal(text, &output) != nil {
		t.Fatalf("node: %v\n%.2000s", err, text)
	}
	return output
}
