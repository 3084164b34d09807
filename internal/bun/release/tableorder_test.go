package release

import (
	"slices"
	"strings"
	"testing"
)

// Each order is the one in which Bun 1.5 has printed these trustedDependencies. It had them in sorted order.
func TestTableOrder(t *testing.T) {
	for _, printed := range []string{
		"n4 n5 n1 n0 n2 n3",
		"n10 n15 n8 n7 n0 n4 n13 n17 n2 n11 n14 n3 n1 n12 n5 n6 n9 n16",
		"@scope/a-name-of-more-than-thirty-two-bytes @scope/sixteen16 @scope/twenty-four-bytes a eight888 seven77",
	} {
		want := strings.Fields(printed)
		if got := TableOrder(slices.Sorted(slices.Values(want)), len(want)); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTableOrderListsANameOnce(t *testing.T) {
	if got := TableOrder([]string{"n0", "n1", "n0"}, 2); !slices.Equal(got, []string{"n1", "n0"}) {
		t.Errorf("got %q", got)
	}
}
