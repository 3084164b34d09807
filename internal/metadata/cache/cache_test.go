package cache

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// fill puts pairs of keys and manifests on a shelf, and returns the path of its file.
func fill(t *testing.T, dir string, pairs ...string) string {
	t.Helper()
	shelf := Open(dir, "source")
	for ; len(pairs) > 0; pairs = pairs[2:] {
		shelf.Put(pairs[0], pairs[1])
	}
	shelf.Flush()
	files, err := filepath.Glob(filepath.Join(dir, "*", "*"))
	if err != nil || len(files) != 1 {
		t.Fatalf("the cache has the files %q: %v", files, err)
	}
	return files[0]
}

// expect checks what a new run finds under a key. An empty want is a miss.
func expect(t *testing.T, dir, key, want string) {
	t.Helper()
	shelf := Open(dir, "source")
	defer shelf.Close()
	if got, ok := shelf.Get(key); ok != (want != "") || ok && got != want {
		t.Errorf("%s: got %q, %t; want %q", key, got, ok, want)
	}
}

func rewrite(t *testing.T, path string, change func(string) string) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err == nil {
		err = os.WriteFile(path, []byte(change(string(text))), 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestLaterRunsFindWhatWasPut(t *testing.T) {
	dir := t.TempDir()
	fill(t, dir, "a@1.0.0", `{"old":true}`, "b@1.0.0 with blanks", "{}")
	fill(t, dir, "a@1.0.0", `{"new":true}`)
	expect(t, dir, "a@1.0.0", `{"new":true}`)
	expect(t, dir, "b@1.0.0 with blanks", "{}")
	expect(t, dir, "c@1.0.0", "")
	if _, ok := Open(dir, "another source").Get("a@1.0.0"); ok {
		t.Error("a package of one source is found for another")
	}
}

func TestDamagedLineIsAMiss(t *testing.T) {
	dir := t.TempDir()
	path := fill(t, dir, "a", `{"bin":"a.js"}`, "b", "{}")
	rewrite(t, path, func(text string) string { return strings.Replace(text, "a.js", "x.js", 1) + "\n\x00garbage\t" })
	expect(t, dir, "a", "")
	expect(t, dir, "b", "{}")
}

func TestTornLineDoesNotSpoilTheNext(t *testing.T) {
	dir := t.TempDir()
	path := fill(t, dir, "a", `{"bin":"a.js"}`)
	rewrite(t, path, func(text string) string { return text[:len(text)-3] })
	fill(t, dir, "b", "{}")
	expect(t, dir, "a", "")
	expect(t, dir, "b", "{}")
}

func TestKeyCannotForgeAnother(t *testing.T) {
	dir := t.TempDir()
	fill(t, dir, "a\tb", "{}", "c\nd", "{}", "e", "{}")
	for _, key := range []string{"a", "a\tb", "c\nd", "d"} {
		expect(t, dir, key, "")
	}
}

func TestRunsShareAFile(t *testing.T) {
	dir, manifest := t.TempDir(), `{"padding":"`+strings.Repeat("x", 1000)+`"}`
	const runs, keys = 4, 100
	var group sync.WaitGroup
	for run := range runs {
		group.Go(func() {
			shelf := Open(dir, "source")
			for key := range keys {
				shelf.Put(fmt.Sprint(run, " ", key), manifest)
			}
			shelf.Flush()
		})
	}
	group.Wait()
	shelf := Open(dir, "source")
	for i := range runs * keys {
		if got, ok := shelf.Get(fmt.Sprint(i/keys, " ", i%keys)); !ok || got != manifest {
			t.Fatalf("key %d of run %d is lost", i%keys, i/keys)
		}
	}
}

func TestUnusableFolderKeepsNothing(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, dir := range []string{"", file} {
		shelf := Open(dir, "source")
		shelf.Put("a", "{}")
		shelf.Flush()
		expect(t, dir, "a", "")
	}
}

func FuzzShelf(f *testing.F) {
	f.Add("\n00000000 a\t{}\n\t\nshort\t")
	f.Fuzz(func(t *testing.T, damage string) {
		dir := t.TempDir()
		rewrite(t, fill(t, dir, "a", "{}"), func(string) string { return damage })
		Open(dir, "source").Get("a")
		fill(t, dir, "b", "{}")
		expect(t, dir, "b", "{}")
	})
}
