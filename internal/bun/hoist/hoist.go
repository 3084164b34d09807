// Package hoist gives packages the keys that Bun would give them.
//
// Bun walks the graph breadth first from the root. Each dependency climbs from
// its dependent's folder until it meets its own name. If that is the same
// package, it is done; if another, it stays in the dependent's folder; if it
// meets none, it lands at the top. place.go has this, and barrier.go and
// bundle.go what else stops a climb.
//
// A lockfile does not say which copy a peer gets: Bun works that out from the
// keys when it loads, and then places everything again. So we load and place in
// turn until the keys no longer change, and Bun writes back what it read.
package hoist

import (
	"fmt"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/stream"
	"yarn2bun/pkg/model"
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

// Input is a bound graph.
type Input struct {
	Packages *stream.Packages
	Members  []*stream.Package
	Edges    []*model.Edge
	// Layout has all that is declared. Place cuts its lists down to what is placed, in Bun's order.
	Layout   *model.Layout
	Strategy Strategy
}

// Result is the placement.
type Result struct {
	// Keys are in the order of bun.lock.
	Keys     []*model.Key
	Warnings diag.Warnings
	// TooNew says what in the result Bun 1.2 or 1.3 cannot take.
	TooNew []string
}

// rounds bounds the loading and placing. Keys that have not settled by then are valid all the same.
const rounds = 12

// Place places the graph, and sets each peer edge's To to the copy that it finds.
func Place(in Input) (*Result, error) {
	g := newGraph(in)
	var t *tree
	for round := 1; ; round++ {
		var err error
		if t, err = g.place(); err != nil {
			return nil, err
		}
		if !t.lateBound {
			t.sort()
		}
		if round >= rounds || !t.lateBound && !g.dropIdleSeeds(t) && !g.load(t) {
			break
		}
	}
	t.orderLists(in.Layout, release.Target(in.Layout.Bun))
	result := &Result{Keys: t.keys()}
	t.reportPeers(result)
	t.reportNestedLinks(&result.Warnings)
	if t.bundlerCycle != nil {
		result.TooNew = append(result.TooNew, "what "+t.bundlerCycle.ID+" bundles depends on it in turn")
	}
	return result, g.reportHidden(&result.Warnings)
}
