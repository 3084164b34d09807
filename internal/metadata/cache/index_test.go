package cache

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func keyNumber(i int) string { return fmt.Sprintf("package-%d@1.0.0", i) }

// manifestNumber is as long as the usual manifest of a registry.
func manifestNumber(i int) string {
	return fmt.Sprintf(`{"name":"package-%d","dist":{"integrity":"%s"}}`, i, strings.Repeat("x", 220))
}

// fillRange puts the manifests from first to before end on a shelf, and returns the path of its file.
func fillRange(dir string, first, end int) string {
	shelf := Open(dir, "source")
	defer shelf.Close()
	for i := first; i < end; i++ {
		shelf.Put(keyNumber(i), manifestNumber(i))
	}
	shelf.Flush()
	return shelf.path
}

// many entries are more than a shelf has without an index.
const many = 12_000

// expectRange checks that a new run finds exactly the manifests from first to before end, and reads few lines whole.
func expectRange(t *testing.T, dir string, first, end int) {
	t.Helper()
	shelf := Open(dir, "source")
	defer shelf.Close()
	for i := first - 1; i <= end; i++ {
		if got, ok := shelf.Get(keyNumber(i)); ok != (first <= i && i < end) || ok && got != manifestNumber(i) {
			t.Fatalf("%s: got %q, %t", keyNumber(i), got, ok)
		}
	}
	if count := strings.Count(shelf.recent.text, "\n"); count > 200 {
		t.Errorf("%d lines were read whole", count)
	}
}

func TestIndexGrowsWithItsShelf(t *testing.T) {
	dir, end := t.TempDir(), 0
	for _, more := range []int{many, 0, 100, many} {
		fillRange(dir, end, end+more)
		end += more
		expectRange(t, dir, 0, end)
	}
}

func TestLastLineOfAKeyWinsInAnIndex(t *testing.T) {
	dir, long := t.TempDir(), strings.Repeat("x", 5000)
	fill(t, dir, "a", "old", "a", long, "b", "old")
	fillRange(dir, 0, many)
	shelf := Open(dir, "source")
	shelf.Put("b", "new")
	shelf.Flush()
	shelf.Close()
	expect(t, dir, "a", long)
	expect(t, dir, "b", "new")
}

func TestIndexThatDoesNotFitIsMadeAgain(t *testing.T) {
	dir := t.TempDir()
	path := fillRange(dir, 0, many)
	expectRange(t, dir, 0, many)
	rewrite(t, path+indexSuffix, func(text string) string { return text[:len(text)/2] + strings.Repeat("\x00", len(text)/2) })
	expectRange(t, dir, 0, many)

	if err := os.Remove(path); err != nil {
		t.Fatal(err)
	}
	fillRange(dir, many, 2*many+10)
	expectRange(t, dir, many, 2*many+10)
}

// BenchmarkLargeCache gets the 5,000 manifests of a project from a cache that has 200,000.
func BenchmarkLargeCache(b *testing.B) {
	const size, wanted = 200_000, 5000
	dir := b.TempDir()
	path := fillRange(dir, 0, size)
	keys := make([]string, wanted)
	for i := range keys {
		keys[i] = keyNumber(i * size / wanted)
	}
	for _, name := range []string{"first run", "later runs"} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if name == "first run" {
					_ = os.Remove(path + indexSuffix)
				}
				shelf := Open(dir, "source")
				for _, key := range keys {
					if _, ok := shelf.Get(key); !ok {
						b.Fatal("no manifest for", key)
					}
				}
				shelf.Close()
			}
		})
	}
}
