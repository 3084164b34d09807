package summary

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/cli/style"
)

// JSON returns the summary on one line.
func (sum *Summary) JSON() (string, error) {
	var b strings.Builder
	out := json.NewEncoder(&b)
	out.SetEscapeHTML(false)
	err := out.Encode(sum)
	return b.String(), err
}

// A page is text for a person.
type page struct {
	strings.Builder
	paint style.Painter
}

// section prints a heading and the first few of its lines, or nothing if there are none.
func (p *page) section(heading, advice string, lines []string) {
	const few = 6
	if len(lines) == 0 {
		return
	}
	fmt.Fprintf(p, "\n%s%s\n", p.paint.Bold(heading), advice)
	for i, line := range lines {
		if i == few && len(lines) > few+1 {
			fmt.Fprintf(p, "  and %d more (--json lists all)\n", len(lines)-few)
			break
		}
		fmt.Fprintf(p, "  %s\n", diag.Printable(line))
	}
}

func (p *page) diff(text string) {
	for line := range strings.Lines(text) {
		switch line = diag.Printable(strings.TrimSuffix(line, "\n")); {
		case strings.HasPrefix(line, "+"):
			line = p.paint.Green(line)
		case strings.HasPrefix(line, "-"):
			line = p.paint.Red(line)
		}
		p.WriteString(line + "\n")
	}
}

// Text returns the summary for a person. diff shows the edits.
func (sum *Summary) Text(diff string, paint style.Painter) string {
	p := &page{paint: paint}
	if len(sum.Edits) > 0 && !sum.EditsApplied {
		p.diff(diff + "\n")
	}
	verb := map[Status]string{Written: "Wrote", Unchanged: "Already up to date:", DryRun: "Would write", Refused: "Did not write"}[sum.Status]
	fmt.Fprintf(p, "%s %s for Bun %s: %s, %s.\n", paint.Green(verb), diag.Printable(sum.Lockfile), sum.Bun, diag.Count(sum.Packages, "package"), diag.Count(sum.Workspaces, "workspace"))
	var edits, lost, unmet, changes, scripts []string
	for _, e := range sum.Edits {
		edits = append(edits, e.File+": "+e.Reason)
	}
	if edits = slices.Compact(edits); sum.EditsApplied {
		p.section("Edited", "", edits)
	} else {
		p.section("The lockfile needs the edits shown above", "; --fix makes them", edits)
	}
	for _, peer := range sum.UnmetPeers {
		line := fmt.Sprintf("%s wants %s@%s, finds %s", peer.Package, peer.Name, peer.Range, cmp.Or(peer.Found, "nothing"))
		if peer.MetInYarn {
			lost = append(lost, line)
		} else {
			unmet = append(unmet, line)
		}
	}
	p.section("Peers that Yarn met and Bun does not", "; align their versions", lost)
	p.section("Peers that Yarn did not meet for every dependent either", "", unmet)
	if len(sum.InstallScripts) > 0 {
		scripts = []string{diag.Some(sum.InstallScripts)}
	}
	p.section("Install scripts that Bun runs only if trusted", "; after installing, see `bun pm untrusted`", scripts)
	p.section("No equivalent in Bun", "", sum.NoEquivalent)
	for _, c := range sum.TopLevelChanges {
		changes = append(changes, fmt.Sprintf("%s %s -> %s", c.Name, c.Yarn, cmp.Or(c.Bun, "gone")))
	}
	p.section("Changes at the top of node_modules", "; declare any that your code imports", changes)
	fmt.Fprintf(p, "\nNext: %s\n", paint.Bold(diag.Printable(sum.Next)))
	return p.String()
}
