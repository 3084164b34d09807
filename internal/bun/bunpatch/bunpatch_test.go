package bunpatch

import (
	"strings"
	"testing"

	"yarn2bun/internal/npm/patch"
)

const (
	header   = "diff --git a/f b/f\n--- a/f\n+++ b/f\n"
	exact    = "Why this patch exists.\n" + header + "@@ -3 +3 @@\n-c\n+C\n"
	shifted  = header + "@@ -1 +1 @@\n-c\n+C\n"
	refitted = header + "@@ -1,3 +1,3 @@\n a\n b\n-c\n+C\n"
	foreign  = header + "@@ -1 +1 @@\n-x\n+X\n"
)

// sourcesOf parses patches. One that starts with "?" is optional.
func sourcesOf(t *testing.T, texts ...string) (sources Sources) {
	t.Helper()
	for _, text := range texts {
		text, isOptional := strings.CutPrefix(text, "?")
		parsed, err := patch.Parse(text, patch.Berry, nil)
		if err != nil {
			t.Fatal(err)
		}
		sources = append(sources, Source{File: "a.patch", Text: text, Patch: parsed, IsOptional: isOptional})
	}
	return sources
}

func TestFit(t *testing.T) {
	const second = header + "@@ -3 +3 @@\n-C\n+D\n"
	for name, c := range map[string]struct {
		texts []string
		want  Result
	}{
		"an exact patch stays":             {[]string{exact}, Result{Text: exact}},
		"a shifted one is written again":   {[]string{shifted}, Result{Text: refitted}},
		"the second sees the first's work": {[]string{shifted, second}, Result{Text: refitted + second}},
		"an optional one is left out":      {[]string{"?" + foreign, shifted}, Result{Text: refitted}},
		"nothing is left":                  {[]string{"?" + foreign}, Result{}},
		"a required one is named":          {[]string{foreign}, Result{foreign, "a.patch does not apply: hunk 1 of f matches no lines"}},
	} {
		if got := sourcesOf(t, c.texts...).Fit(patch.Files{"f": {Content: "a\nb\nc\n"}}); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestNewFileInAFolderIsMovedThere(t *testing.T) {
	sources := sourcesOf(t, "diff --git a/lib/f b/lib/f\nnew file mode 100755\n")
	want := stagingNote + strings.ReplaceAll(
		"diff --git a/T b/T\nnew file mode 100755\ndiff --git a/T b/lib/f\nrename from T\nrename to lib/f\n", "T", stagedFile)
	if got := sources.Unfitted(); got != want || sources.NeedFiles() {
		t.Errorf("got\n%s\nwant, without the package's files,\n%s", got, want)
	}
}

func TestKeyCoversAllThatFitDependsOn(t *testing.T) {
	keys := map[string]bool{
		sourcesOf(t, exact).Key("a@1"): true, sourcesOf(t, exact).Key("a@2"): true,
		sourcesOf(t, shifted).Key("a@1"): true, sourcesOf(t, "?"+exact).Key("a@1"): true,
	}
	if len(keys) != 4 {
		t.Errorf("only %d of 4 keys differ", len(keys))
	}
}
