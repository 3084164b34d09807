package patch

import (
	"errors"
	"maps"
	"strings"
	"testing"

	"yarn2bun/internal/npm/semver"
)

const (
	header = "diff --git a/f b/f\n--- a/f\n+++ b/f\n"
	mark   = noNewline + "\n"
)

var fitCases = []struct {
	name          string
	tool          Tool
	before, hunks string
	after         string
	wasExact      bool
}{
	{"at its lines", Berry, "a\nb\nc\n", "@@ -1,3 +1,3 @@\n a\n-b\n+B\n c\n", "a\nB\nc\n", true},
	{"further down", Berry, "x\nx\nx\na\nb\n", "@@ -1,2 +1,2 @@\n a\n-b\n+B\n", "x\nx\nx\na\nB\n", false},
	{"far past the end", Berry, "a\nb\n", "@@ -999999999,2 +999999999,2 @@\n a\n-b\n+B\n", "a\nB\n", false},
	{"Berry starts one line late", Berry, "a\na\na\n", "@@ -1 +1 @@\n-a\n+B\n", "a\nB\na\n", false},
	{"patch-package starts at the line", PatchPackage, "a\na\na\n", "@@ -1 +1 @@\n-a\n+B\n", "B\na\na\n", true},
	{"upward first", PatchPackage, "a\nx\na\n", "@@ -2 +2 @@\n-a\n+B\n", "B\nx\na\n", false},
	{"blanks at line ends", Berry, "a \nb\t\n", "@@ -1,2 +1,2 @@\n a\n-b\n+B\n", "a \nB\n", true},
	{"a no-break space at a line end", Berry, "a\u00a0\nb\n", "@@ -1,2 +1,2 @@\n a\n-b\n+B\n", "a\u00a0\nB\n", false},
	{"Berry drops carriage returns", Berry, "a\r\nb\r\n", "@@ -1,2 +1,2 @@\n a\r\n-b\r\n+B\r\n", "a\r\nB\n", true},
	{"patch-package keeps them", PatchPackage, "a\r\nb\r\n", "@@ -1,2 +1,2 @@\n a\r\n-b\r\n+B\r\n", "a\r\nB\r\n", true},
	{"adds the last newline", Berry, "a\nb", "@@ -1,2 +1,2 @@\n a\n-b\n" + mark + "+b\n", "a\nb\n", true},
	{"removes the last newline", Berry, "a\nb\n", "@@ -1,2 +1,2 @@\n a\n-b\n+b\n" + mark, "a\nb", true},
	{"a mark is missing", Berry, "a\nb", "@@ -1,2 +1,2 @@\n a\n-b\n+B\n", "a\nB", false},
	{"context past the last line", Berry, "a\n", "@@ -1,2 +1,2 @@\n-a\n+A\n \n", "A\n", false},
	{"a deletion without context", Berry, "a\nb\nc\n", "@@ -2 +1,0 @@\n-b\n", "a\nc\n", false},
	{"empties the file", Berry, "a\n", "@@ -1 +0,0 @@\n-a\n", "", true},
	{"Latin-1 is replaced", Berry, "\xe9\xe9\na\n", "@@ -2 +2 @@\n-a\n+A\n", "\ufffd\ufffd\nA\n", false},
}

func TestFit(t *testing.T) {
	for _, c := range fitCases {
		t.Run(c.name, func(t *testing.T) {
			p, err := Parse(header+c.hunks, c.tool, nil)
			if err != nil {
				t.Fatal(err)
			}
			files := Files{"f": {Content: c.before, IsExecutable: true}}
			fitted, err := p.Fit(files)
			if err != nil {
				t.Fatal(err)
			}
			if got := fitted.Files["f"]; got != (File{c.after, true}) || fitted.WasExact != c.wasExact {
				t.Errorf("got %#v, exact: %t; want %q, exact: %t", got, fitted.WasExact, c.after, c.wasExact)
			}
			checkExact(t, files, fitted)
		})
	}
}

// checkExact fails unless the printed changes give the same files without any search.
func checkExact(t *testing.T, before Files, fitted *Fitted) {
	t.Helper()
	files, text := maps.Clone(before), Print(fitted.Changes)
	var changes []Change
	if text != "" {
		again, err := Parse(text, PatchPackage, nil)
		if err != nil {
			t.Fatalf("%v in\n%s", err, text)
		}
		changes = again.Changes
	}
	for _, c := range changes {
		if c.Kind == Edit {
			content, ok := applyExactly(files[c.Path].Content, c.Hunks)
			if !ok {
				t.Fatalf("this does not fit %q:\n%s", files[c.Path].Content, text)
			}
			files[c.Path] = File{content, files[c.Path].IsExecutable}
		} else if step, err := (&Patch{Changes: []Change{c}}).Fit(files); err != nil {
			t.Fatalf("%v in\n%s", err, text)
		} else {
			files = step.Files
		}
	}
	if !maps.Equal(files, fitted.Files) {
		t.Errorf("got %#v, want %#v from\n%s", files, fitted.Files, text)
	}
}

func TestFitRefusesWhatTheToolRefuses(t *testing.T) {
	farDown := strings.Repeat("x\n", 21) + "a\n"
	for _, c := range []struct {
		tool       Tool
		text, want string
	}{
		{Berry, header + "@@ -1 +1 @@\n-b\n+B\n", "hunk 1 of f matches no lines"},
		{Berry, header + "@@ -22 +22 @@\n-a\n+A\n@@ -1 +1 @@\n-x\n+X\n", "hunk 2 of f matches no lines"},
		{PatchPackage, header + "@@ -1 +1 @@\n-a\n+A\n", "hunk 1 of f matches no lines"},
		{Berry, "diff --git a/g b/g\ndeleted file mode 100644\n", "the package has no file g"},
	} {
		p, err := Parse(c.text, c.tool, nil)
		if err == nil {
			_, err = p.Fit(Files{"f": {Content: farDown}})
		}
		if err == nil || err.Error() != c.want {
			t.Errorf("got %v, want %q for\n%s", err, c.want, c.text)
		}
	}
}

func TestParse(t *testing.T) {
	const hunk = "@@ -1 +1 @@\n-a\n+A\n"
	const rename = "diff --git a/e b/f\nrename from e\nrename to f\n"
	const setMode = "diff --git a/f b/f\nold mode 100644\nnew mode 100755\n"
	const create = "diff --git a/f b/f\nnew file mode 100755\n--- /dev/null\n+++ b/f\n@@ -0,0 +1 @@\n+a\n" + mark
	other := strings.ReplaceAll(header, "/f", "/g")
	for _, c := range []struct {
		name       string
		tool       Tool
		text, want string
		isPlain    bool
	}{
		{"a message first", Berry, "Subject: x\n\n" + header + hunk, header + hunk, true},
		{"a new file", Berry, create, create, true},
		{"a rename with a hunk", Berry, rename + "--- a/e\n+++ b/f\n" + hunk, rename + header + hunk, true},
		{"CRLF", Berry, strings.ReplaceAll(header+hunk, "\n", "\r\n"), header + hunk, false},
		{"diff -u", Berry, "--- a/f\t2020\n+++ b/f\t2020\n" + hunk + "--- a/g\n+++ b/g\n" + hunk, header + hunk + other + hunk, false},
		{"a path that climbs", Berry, "diff --git a/f b/f\n+++ b/../..//f\n" + hunk, header + hunk, false},
		{"Berry changes no mode", Berry, setMode + hunk, header + hunk, false},
		{"patch-package does", PatchPackage, setMode + hunk, setMode + header + hunk, true},
		{"parts for versions", Berry, header + "semver exclusivity ^2\n" + hunk + other + "semver exclusivity ^1\n" + hunk, other + hunk, false},
	} {
		p, err := Parse(c.text, c.tool, semver.ParseLoose("1.2.0-rc.1"))
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if got := Print(p.Changes); got != c.want || p.IsPlain != c.isPlain {
			t.Errorf("%s: plain is %t, and the text\n%s", c.name, p.IsPlain, got)
		}
	}
}

func TestParseNamesTheLineOfAFault(t *testing.T) {
	for text, line := range map[string]int{
		"":                                       0,
		"some text\n":                            0,
		"diff --git \"a/f\" \"b/f\"\n":           1,
		header + "@@ -1 +1\n":                    4,
		header + "@@ -1,2 +1 @@\n-a\n+A\n":       4,
		header + "@@ -1 +1 @@\n-a\n\\ x\n+A\n":   6,
		"@@ -1 +1 @@\n-a\n+A\n":                  1,
		"diff --git a/f b/f\nnew file mode 12\n": 1,
	} {
		_, err := Parse(text, Berry, nil)
		if fault, ok := errors.AsType[*SyntaxError](err); !ok || fault.Line != line {
			t.Errorf("got %#v, want a fault in line %d of %q", err, line, text)
		}
	}
}

// FuzzFit checks that whatever applies is printed as a patch that gives the same files without a search.
func FuzzFit(f *testing.F) {
	for _, c := range fitCases {
		f.Add(header+c.hunks, c.before, c.tool == Berry)
	}
	f.Add("diff --git a/f b/g\nrename from f\nrename to g\ndiff --git a/f b/f\nnew file mode 100644\n", "a", true)
	f.Fuzz(func(t *testing.T, text, content string, isBerry bool) {
		tool := PatchPackage
		if isBerry {
			tool = Berry
		}
		p, err := Parse(text, tool, nil)
		if err != nil {
			return
		}
		files := Files{"f": {Content: content}}
		if fitted, err := p.Fit(files); err == nil {
			checkExact(t, files, fitted)
		}
	})
}
