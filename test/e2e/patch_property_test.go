package e2e

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	. "yarn2bun/internal/testbed"
)

var patchSeed = flag.Uint64("patch-seed", 1, "the seed of TestRandomPatchesGiveYarnsFiles")

// listInstalled prints the hash and the executable bit of each file of the packages p0, p1 and so on.
const listInstalled = `find node_modules/p* -type f ! -name '.bun-tag*' | sort > ../files; xargs sha1sum < ../files
find node_modules/p* -type f -perm -u+x | sort`

// Every patch is optional, so that Berry alone decides whether it applies. None renames a file, which Berry cannot do.
func TestRandomPatchesGiveYarnsFiles(t *testing.T) {
	const packages = 80
	p := start(t)
	g := patchGenerator{rand.New(rand.NewPCG(*patchSeed, 0))}
	var dependencies []string
	for i := range packages {
		name, lines := fmt.Sprint("p", i), g.lines(g.IntN(25))
		p.Registry.Publish(Manifest{Name: name, Version: "1.0.0"}.String(), "lib/f", g.file(lines), "old", "old\n")
		p.Write(name+".patch", g.patch(lines))
		dependencies = append(dependencies, fmt.Sprintf(`"%[1]s":"patch:%[1]s@npm%%3A1.0.0#optional!./%[1]s.patch"`, name))
	}
	p.Write("package.json", `{"name":"root","dependencies":{`+strings.Join(dependencies, ",")+`}}`)
	p.Install(Yarn4)
	want := p.OK(listInstalled).Out

	p.OK("cp package.json ../package.json; yarn2bun --fix --strict")
	fitted := strings.Count(p.Read("package.json"), `"patches/`)
	if kept := strings.Count(p.Read("package.json"), `.patch"`) - fitted; kept < 3 || fitted < packages/4 {
		t.Fatalf("the seed is too tame: %d patches stay, and %d are written again", kept, fitted)
	}
	for _, bun := range []Bun{Bun15, Bun13, Bun12} {
		p.OK("rm -rf node_modules ../home/.bun; cp ../package.json .; yarn2bun --fix --force --bun " + string(bun))
		p.OK(bun.Command() + " install --frozen-lockfile; test ! -e extra; test ! -e lib")
		Equal(t, "the files under Bun "+string(bun), p.OK(listInstalled).Out, want)
	}
}

// A patchGenerator makes files from few distinct lines, so that a hunk often matches in several places.
type patchGenerator struct{ *rand.Rand }

func (g patchGenerator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g patchGenerator) lines(n int) (lines []string) {
	choices := []string{"a", "b", "c", "d", "e", "", "a ", "-- x", "é"}
	for range n {
		lines = append(lines, choices[g.IntN(len(choices))])
	}
	return lines
}

// file returns the published text, which may have moved on since the patch was made.
func (g patchGenerator) file(lines []string) string {
	if g.oneIn(2) {
		lines = append(g.lines(g.IntN(6)), lines...)
	}
	text := strings.Join(lines, "\n") + "\n"
	switch g.IntN(12) {
	case 0, 1:
		return strings.TrimSuffix(text, "\n")
	case 2:
		return strings.ReplaceAll(text, "\n", "\r\n")
	case 3:
		return "caf\xe9\n" + text
	}
	return text
}

func (g patchGenerator) patch(lines []string) string {
	text := "diff --git a/lib/f b/lib/f\n"
	if g.oneIn(10) {
		text += "old mode 100755\nnew mode 100644\n"
	}
	text += "--- a/lib/f\n+++ b/lib/f\n" + g.hunks(lines)
	switch g.IntN(12) {
	case 0:
		text += "diff --git a/extra/deep/n b/extra/deep/n\nnew file mode 100755\n--- /dev/null\n+++ b/extra/deep/n\n@@ -0,0 +1 @@\n+new\n"
	case 1:
		text += "diff --git a/lib/n b/lib/n\nnew file mode 100644\n"
	case 2:
		text += "diff --git a/old b/old\ndeleted file mode 100644\n"
	case 3:
		text = strings.ReplaceAll(text, "\n", "\r\n")
	}
	return text
}

func (g patchGenerator) hunks(lines []string) (text string) {
	for start, growth := g.IntN(len(lines)/2+1), 0; text == "" || start < len(lines) && g.oneIn(2); start += g.IntN(4) {
		body, next := "", start
		take := func(mark string, n int) {
			for ; n > 0 && next < len(lines); n, next = n-1, next+1 {
				body += mark + lines[next] + "\n"
			}
		}
		markEnd := func() {
			if next == len(lines) && body != "" && !strings.HasSuffix(body, "file\n") && g.oneIn(4) {
				body += "\\ No newline at end of file\n"
			}
		}
		take(" ", g.IntN(4))
		deleted := min(g.IntN(3), len(lines)-next)
		take("-", deleted)
		markEnd()
		inserted := max(g.IntN(3), 1-deleted)
		body += strings.Repeat(fmt.Sprintf("+new %d\n", start), inserted)
		markEnd()
		take(" ", g.IntN(4))
		length := next - start
		text += fmt.Sprintf("@@ -%d,%d +%d,%d @@\n%s", start+1, length, start+1+growth, length+inserted-deleted, body)
		start, growth = next, growth+inserted-deleted
	}
	return text
}
