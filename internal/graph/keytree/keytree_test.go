package keytree

import (
	"fmt"
	"strings"
	"testing"
)

// parse returns a tree in which each key holds its own text.
func parse(keys ...string) (*Tree[string], error) {
	var items []Item[string]
	for _, key := range keys {
		items = append(items, Item[string]{Key: key, Held: key})
	}
	return Parse(items)
}

func TestPlacesAreInTheOrderOfBunLock(t *testing.T) {
	tree, err := parse("k/a/x", "k-b/a/x", "k-b/a", "k/x", "k/a", "k-b", "@s/k/x", "@s/k", "k")
	if err != nil {
		t.Fatal(err)
	}
	var keys []string
	for _, at := range tree.Places {
		if at.Key() != at.Held || at.Prefix()+at.Name != at.Held {
			t.Errorf("the key %q is spelled %q", at.Held, at.Key())
		}
		keys = append(keys, at.Key())
	}
	if got, want := strings.Join(keys, " "), "@s/k k k-b @s/k/x k/a k/x k-b/a k-b/a/x k/a/x"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestFindTakesTheNearestKey(t *testing.T) {
	keys := []string{"a", "x", "y", "a/b", "a/x", "a/b/z", "./w/x"}
	for i := range 40 { // enough for a folder to get an index
		keys = append(keys, fmt.Sprint("a/filler", i))
	}
	tree, err := parse(keys...)
	if err != nil {
		t.Fatal(err)
	}
	b := tree.Top.Find("a").Find("b")
	for name, want := range map[string]string{"z": "a/b/z", "x": "a/x", "y": "y", "filler3": "a/filler3", "filler39": "a/filler39"} {
		if got := b.Find(name); got == nil || got.Held != want {
			t.Errorf("from a/b, %s finds %v, want %s", name, got, want)
		}
	}
	if found := tree.Top.Find("z"); found != nil {
		t.Errorf("the top finds %s", found.Key())
	}
	unlinked := tree.Member("w", func(string) bool { return false })
	if unlinked.Key() != "./w" || unlinked.Find("x").Held != "./w/x" || unlinked.Find("y").Held != "y" {
		t.Errorf("the member without a key is at %q, and finds %q", unlinked.Key(), unlinked.Find("x").Held)
	}
}

func TestMalformedKeys(t *testing.T) {
	for want, keys := range map[string][]string{
		"occurs twice":                     {"a", "a"},
		`is below "a", which is not a key`: {"a/b"},
		`is below "a/", which is not`:      {"a", "a//b"},
		"does not end in a package's name": {"a", "a/"},
	} {
		if _, err := parse(keys...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", keys, err, want)
		}
	}
}
