package summary

import (
	"cmp"
	"encoding/json"
	"fmt"
	"strings"

	"yarn2bun/internal/base/diag"
)

// JSON returns the summary on one line.
func (sum *Summary) JSON() (string, error) { return oneLine(sum) }

func oneLine(value any) (string, error) {
	var b strings.Builder
	out := json.NewEncoder(&b)
	out.SetEscapeHTML(false)
	err := out.Encode(value)
	return b.String(), err
}

// A Painter marks text for a terminal, or leaves it plain.
type Painter interface {
	Bold(text string) string
	Red(text string) string
	Green(text string) string
}

// A page is text for a person.
type page struct {
	strings.Builder
	paint Painter
}

// section prints a heading and the first few of its lines, or nothing if there are none.
func (p *page) section(heading, advice string, lines []string) {
	const few = 6
	if len(lines) == 0 {
		return
	}
	fmt.Fprintf(p, "\n%s%s\n", p.paint.Bold(heading), advice)
	p.list("  ", few, lines)
}

// list prints the first few lines and counts the rest.
func (p *page) list(indent string, few int, lines []string) {
	for i, line := range lines {
		if i == few && len(lines) > few+1 {
			fmt.Fprintf(p, "%sand %d more (--json lists all)\n", indent, len(lines)-few)
			break
		}
		fmt.Fprintf(p, "%s%s\n", indent, diag.Printable(line))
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

// Text returns the summary for a person. diff shows the edits, if they were not made.
// It leaves out what the warnings have said, and what asks nothing of the reader.
func (sum *Summary) Text(diff string, paint Painter) string {
	p := &page{paint: paint}
	if diff != "" {
		p.diff(diff + "\n")
	}
	lockfile := sum.Lockfile
	if count := sum.countMoved(); count > 1 {
		lockfile = diag.Count(count, "lockfile")
	}
	fmt.Fprintf(p, "%s %s for Bun %s: %s, %s.\n", paint.Green(sum.Status.verb()), diag.Printable(lockfile), sum.Bun,
		diag.Count(sum.Packages, "package"), diag.Count(sum.Workspaces, "workspace"))
	if sum.Move != nil {
		p.move(sum)
		return p.String()
	}
	p.edits(sum.Edits, sum.EditsApplied)
	if len(sum.scoped) > 0 {
		p.section("bun.lock has lockfileVersion 3, which Dependabot cannot read", "", []string{
			"It is needed for the overrides with a parent or a range: " + diag.Some(sum.scoped),
			"To avoid it, give each a plain name under \"resolutions\", run `yarn install`, and convert again.",
		})
	}
	if len(sum.blocked) > 0 {
		const advice = "; after installing, see `bun pm untrusted`"
		p.section("Install scripts that Bun runs only if trusted", advice, []string{diag.Some(sum.blocked)})
	}
	var changes []string
	for _, c := range sum.TopLevelChanges {
		changes = append(changes, fmt.Sprintf("%s %s -> %s", c.Name, c.Yarn, cmp.Or(c.Bun, "gone")))
	}
	p.section("Changes at the top of node_modules", "; declare any that your code imports", changes)
	if len(sum.ForbiddenScripts) > 0 {
		fmt.Fprintf(p, "\n%s %s. `yarn2bun --switch` keeps them off.\n",
			paint.Bold("Bun would run install scripts that Yarn forbade:"), diag.Printable(diag.Some(sum.ForbiddenScripts)))
	}
	next := paint.Bold(diag.Printable(sum.Next))
	if id := sum.Obstacle(); id != "" {
		next = "do what warning[" + id + "] says, since Bun cannot install yet. Then: " + next
	}
	fmt.Fprintf(p, "\nNext: %s\n", next)
	return p.String()
}

// IsDone reports whether the files on disk are what the summary describes.
func (s Status) IsDone() bool { return s == Written || s == Unchanged }

func (s Status) verb() string {
	switch s {
	case Unchanged:
		return "Already up to date:"
	case DryRun:
		return "Would write"
	case Refused, Failed:
		return "Did not write"
	}
	return "Wrote"
}

// edits prints each reason once, with the first few changes that it led to.
func (p *page) edits(edits []Edit, areApplied bool) {
	if len(edits) == 0 {
		return
	}
	if areApplied {
		fmt.Fprintf(p, "\n%s\n", p.paint.Bold("Edited: "+diag.Count(len(edits), "change")))
	} else {
		heading := p.paint.Bold("The lockfile needs the edits shown above")
		fmt.Fprintf(p, "\n%s; --fix makes them (%s)\n", heading, diag.Count(len(edits), "change"))
	}
	var reasons []string
	changes := map[string][]string{}
	for _, e := range edits {
		if changes[e.Reason] == nil {
			reasons = append(reasons, e.Reason)
		}
		changes[e.Reason] = append(changes[e.Reason], e.File+": "+e.description)
	}
	for _, reason := range reasons {
		fmt.Fprintf(p, "  %s:\n", diag.Printable(reason))
		p.list("    ", 3, changes[reason])
	}
}
