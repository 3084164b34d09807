// Package differential converts random projects and compares what real Yarn and real Bun install.
// A seed gives a Case, try gives its outcome, and shrink reduces a case that shows a fault to a fixture.
package differential

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	. "yarn2bun/internal/testbed"
	"yarn2bun/internal/testbed/launch"
)

var (
	firstSeed   = flag.Uint64("first", 1, "the first seed")
	seedCount   = flag.Uint64("projects", 12, "how many projects to generate")
	moveCount   = flag.Uint64("moves", 4, "how many projects to send through the whole move")
	keptResults = flag.String("keep", "", "keep Yarn's results in this folder, for later runs")
	shrinking   = flag.Bool("shrink", true, "shrink a failure, and write it to testdata")
)

func TestMain(m *testing.M) { launch.Main(m) }

func TestRandomProjects(t *testing.T) { trySeeds(t, *seedCount, generate) }

// TestRandomMoves sends the same projects through `--switch --install`, with scripts that call yarn.
func TestRandomMoves(t *testing.T) {
	trySeeds(t, *moveCount, func(seed uint64) Case {
		c := generate(seed)
		c.ScriptSeed = seed + 1
		return c
	})
}

func trySeeds(t *testing.T, count uint64, generate func(seed uint64) Case) {
	NeedTools(t)
	t.Parallel()
	var mu sync.Mutex
	counts := map[string]int{}
	t.Cleanup(func() {
		for _, class := range slices.Sorted(maps.Keys(counts)) {
			t.Logf("%5d  %s", counts[class], class)
		}
	})
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			class := trySeed(t, seed, generate(seed))
			mu.Lock()
			defer mu.Unlock()
			counts[class]++
		})
	}
}

// trySeed returns the class of a seed's outcome, and fails the test on a fault.
func trySeed(t *testing.T, seed uint64, c Case) string {
	got := try(t, c)
	if got.fault == "" {
		return got.class
	}
	if *shrinking {
		c = shrink(c, func(smaller Case) bool { return try(t, smaller).class == got.class })
		got = try(t, c)
		name := fmt.Sprintf("seed-%d.json", seed)
		if c.ScriptSeed != 0 {
			name = "move-" + name
		}
		WriteFiles("testdata", name, c.json())
	}
	t.Errorf("seed %d, %s, %s\n%s\n%s", seed, c.Yarn, got.class, c.workspaces(), got.fault)
	return got.class
}

// TestFixtures replays the shrunk failures.
func TestFixtures(t *testing.T) {
	NeedTools(t)
	t.Parallel()
	files, err := filepath.Glob("testdata/*.json")
	if err != nil || len(files) == 0 {
		t.Fatal("no fixtures")
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			var c Case
			if err := json.Unmarshal(text, &c); err != nil {
				t.Fatal(err)
			}
			if got := try(t, c); got.fault != "" || got.class == yarnFails {
				t.Errorf("%s: %s", got.class, got.fault)
			}
		})
	}
}
