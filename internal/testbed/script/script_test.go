package script

import (
	"fmt"
	"testing"

	"yarn2bun/internal/testbed"
)

func TestVariantsAreEveryCombination(t *testing.T) {
	got := variants("# each YARN: 1 4\n# each BUN: 1.5 1.2\nexec true\n")
	want := "[[YARN=1 BUN=1.5] [YARN=1 BUN=1.2] [YARN=4 BUN=1.5] [YARN=4 BUN=1.2]]"
	testbed.Equal(t, "the variants", fmt.Sprint(got), want)
}

func TestLoopsAreUnrolledInTheScriptOnly(t *testing.T) {
	const file = "-- run.sh --\nfor A in b\ndone\n"
	got := unrollLoops("first\nfor A x 'y z'\n\tbody\ndone\nlast\n" + file)
	testbed.Equal(t, "the archive", got, "first\nloop-value A x\n\tbody\nloop-value A 'y z'\n\tbody\n\nlast\n"+file)
}

func TestConditionSeesTheLatestValue(t *testing.T) {
	s := &State{variables: []string{"BUN=1.5", "BUN=1.2"}}
	for condition, want := range map[string]bool{"BUN=1.2": true, "BUN=1.5": false} {
		if got, err := s.holds(condition); got != want || err != nil {
			t.Errorf("[%s] is %v, %v", condition, got, err)
		}
	}
	if _, err := s.holds("YARN=1"); err == nil {
		t.Error("an unknown variable is accepted")
	}
}
