// Package hoist gives packages the keys that Bun would give them.
//
// Bun walks the graph breadth first from the root. It takes a package's dependencies group by group, and by name
// within a group. Each dependency climbs from its dependent's folder until it meets its own name. If that is the same
// package, it is done. If it is another, the dependency stays in its dependent's folder. If it meets none, it lands
// at the top. So the first version to arrive gets the plain key, however many dependents the others have:
//
//	root --> a --> x@1        a          x@1 comes first, and lands at the top.
//	    \--> b --> x@2        b
//	    \--> c --> x@2        x    x@1
//	                          b/x  x@2   x@2 meets x@1, and stays below b,
//	                          c/x  x@2   and again below c.
//
// place.go has the walk and climb.go the climb. Two more things can stop a climb: a folder in which the package
// would lose a peer (barrier.go), and the folder of a package that bundles its dependent (bundle.go).
//
// A lockfile does not say which copy a peer gets. Bun works that out from the keys when it loads the file, and then
// places everything again. So we place and load in turn until the keys no longer change (peers.go).
// Bun then writes back exactly what it read.
package hoist

import (
	"fmt"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/graph"
)

// Strategy says which version of a name gets the plain key.
type Strategy string

// The strategies.
const (
	FirstCome Strategy = "bun"
	Frequency Strategy = "frequency"
)

// ParseStrategy checks a strategy's name.
func ParseStrategy(name string) (Strategy, error) {
	if s := Strategy(name); s == FirstCome || s == Frequency {
		return s, nil
	}
	return "", fmt.Errorf("no strategy is called %q: choose %s or %s", name, FirstCome, Frequency)
}

// Result is what placing has to say besides the keys.
type Result struct {
	Warnings diag.Warnings
	// TooNew says what in the result Bun 1.2 or 1.3 cannot take.
	TooNew []string
}

// maxRounds bounds the placing and loading. Keys that still change by then are valid all the same.
const maxRounds = 12

// Place gives a graph that has a layout its keys. It binds each peer edge to the copy that it finds from its package's
// first key, and cuts the layout's trusted and patched packages down to those that are placed, in Bun's order.
func Place(g *graph.Graph, strategy Strategy) (*Result, error) {
	h := newHoister(g)
	if strategy == Frequency {
		h.reservePlainKeys()
	}
	t, err := h.placeUntilStable()
	if err != nil {
		return nil, err
	}
	t.orderLists(g.Layout)
	g.Keys = t.keys()

	result := &Result{}
	t.reportPeers(result)
	t.reportNestedLinks(&result.Warnings)
	if t.bundlerInCycle != nil {
		result.TooNew = append(result.TooNew, "what "+t.bundlerInCycle.RecordID()+" bundles depends on it in turn")
	}
	return result, h.reportHidden(&result.Warnings)
}

func (h *hoister) placeUntilStable() (*tree, error) {
	for round := 1; ; round++ {
		t, err := h.place()
		if err != nil || round == maxRounds {
			return t, err
		}
		if t.hasReboundPeer {
			continue
		}
		t.sort()
		if !h.dropUnusedReservations(t) && !h.load(t) {
			return t, nil
		}
	}
}
