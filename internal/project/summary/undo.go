package summary

import (
	"fmt"

	"yarn2bun/internal/base/diag"
)

// Undone is the status of a move that has been taken back.
const Undone Status = "undone"

// Undo is the output of `yarn2bun --undo --json`. docs/commands.md has the fields.
type Undo struct {
	Status   Status   `json:"status"`
	Projects []string `json:"projects"`
	Restored []string `json:"restored"`
	Removed  []string `json:"removed"`
	Changed  []string `json:"changed"`
	Next     string   `json:"next"`
}

// JSON returns the summary on one line.
func (u *Undo) JSON() (string, error) {
	for _, list := range []*[]string{&u.Restored, &u.Removed, &u.Changed} {
		*list = append([]string{}, *list...) // and not null
	}
	return oneLine(u)
}

// Text returns the summary for a person. diff shows what a dry run would change.
func (u *Undo) Text(diff string, paint Painter) string {
	p := &page{paint: paint}
	first, restored, removed, lost := "Took back", "Restored", "Removed", "Changes since the move that were dropped"
	switch u.Status {
	case Refused:
		return ""
	case DryRun:
		first, restored, removed, lost = "Would take back", "Would restore", "Would remove", "Changes since the move that would be dropped"
		if diff != "" {
			p.diff(diff + "\n")
		}
	}
	where := ""
	if len(u.Projects) > 1 {
		where = " of " + diag.Count(len(u.Projects), "project")
	} else if u.Projects[0] != "." {
		where = " of the project in " + diag.Printable(u.Projects[0])
	}
	fmt.Fprintf(p, "%s the move%s.\n", paint.Green(first), where)
	for _, section := range []struct {
		heading string
		files   []string
	}{{restored, u.Restored}, {removed, u.Removed}, {lost, u.Changed}} {
		const few = 24
		if len(section.files) > 0 {
			fmt.Fprintf(p, "\n%s\n", paint.Bold(section.heading))
			p.list("  ", few, section.files)
		}
	}
	fmt.Fprintf(p, "\n`yarn install` brings back what Yarn installs and caches.\nNext: %s\n", paint.Bold(diag.Printable(u.Next)))
	return p.String()
}
