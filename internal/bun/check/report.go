package check

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/cli/style"
)

// Text returns the report for people. file is the name of the bun.lock.
func (r *Report) Text(file string, paint style.Painter) string {
	var b strings.Builder
	counts := map[Kind]int{}
	for _, d := range r.Differences {
		counts[d.Kind]++
		fmt.Fprintf(&b, "%s %s\n", paint.Red(fmt.Sprintf("%-8s", d.Kind)), diag.Printable(d.sentence()))
		if len(d.Path) > 1 && d.Kind != Hash && d.Kind != Metadata {
			fmt.Fprintf(&b, "         via %s\n", diag.Printable(strings.Join(d.Path, " > ")))
		}
	}
	checked := diag.Count(r.Packages, "package") + ", " + diag.Count(r.Dependencies, "edge")
	if len(r.Differences) == 0 {
		return fmt.Sprintf("%s %s agrees with yarn.lock (%s)\n", paint.Green("ok"), diag.Printable(file), checked)
	}
	var parts []string
	for _, kind := range kinds {
		if counts[kind] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[kind], kind))
		}
	}
	fmt.Fprintf(&b, "\n%s differs from yarn.lock (%s): %s\n`yarn2bun --force` writes one that agrees.\n", diag.Printable(file), checked, strings.Join(parts, ", "))
	return b.String()
}

func (d Difference) sentence() string {
	yarn, bun := cmp.Or(d.Yarn, "nothing"), cmp.Or(d.Bun, "nothing")
	switch d.Kind {
	case Version:
		return fmt.Sprintf("%s wants %s@%s: Yarn has %s, bun.lock %s", d.Package, d.Name, d.Range, yarn, bun)
	case Missing:
		return d.Package + " is not in bun.lock"
	case Added:
		return fmt.Sprintf("%s, at the key %q, is not installed by Yarn", d.Package, d.Key)
	case Peer:
		return fmt.Sprintf("%s wants the peer %s@%s, and at the key %q finds %s", d.Package, d.Name, d.Range, d.Key, bun)
	}
	return fmt.Sprintf("%s should have the %s %s, and has %s", d.Package, cmp.Or(d.Name, string(d.Kind)), yarn, bun)
}

// NDJSON returns a line for each difference, and a last one with the totals.
func (r *Report) NDJSON() string {
	var b strings.Builder
	out := json.NewEncoder(&b)
	out.SetEscapeHTML(false)
	// Neither these types nor a strings.Builder can fail.
	for _, d := range r.Differences {
		_ = out.Encode(struct {
			Type string `json:"type"`
			Difference
		}{"difference", d})
	}
	fmt.Fprintf(&b, `{"type":"result","agree":%t,"differences":%d,"packages":%d,"edges":%d}`+"\n", len(r.Differences) == 0, len(r.Differences), r.Packages, r.Dependencies)
	return b.String()
}
