package summary

import (
	"cmp"
	"fmt"
	"slices"

	"yarn2bun/internal/base/diag"
)

// Project is the result of one project under --all.
type Project struct {
	Folder          string `json:"folder"`
	Status          Status `json:"status"`
	Lockfile        string `json:"lockfile,omitempty"`
	LockfileVersion int    `json:"lockfileVersion,omitempty"`
	Packages        int    `json:"packages"`
	Workspaces      int    `json:"workspaces"`
	// Errors say why it stays on Yarn.
	Errors []Error `json:"errors,omitempty"`
}

// Error is one problem that keeps a project from being converted.
type Error struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	Cause  string `json:"cause"`
	Remedy string `json:"remedy,omitempty"`
}

// Rename changes the paths of the files in a summary of --switch that has no list yet.
func (sum *Summary) Rename(rename func(file string) string) {
	for i := range sum.Edits {
		sum.Edits[i].File = rename(sum.Edits[i].File)
	}
	for i := range sum.Warnings {
		sum.Warnings[i].File = rename(sum.Warnings[i].File)
	}
	sum.NoEquivalent = lostFeatures(sum.Warnings)
	for i := range sum.Declared {
		sum.Declared[i].File = rename(sum.Declared[i].File)
	}
	for i := range sum.Uses {
		sum.Uses[i].File = rename(sum.Uses[i].File)
	}
}

// Join adds the summary of another project of the same move.
func (sum *Summary) Join(other *Summary) {
	sum.LockfileVersion = max(sum.LockfileVersion, other.LockfileVersion)
	sum.Packages += other.Packages
	sum.Workspaces += other.Workspaces
	sum.UnmetPeers = append(sum.UnmetPeers, other.UnmetPeers...)
	sum.InstallScripts = sortedSet(append(sum.InstallScripts, other.InstallScripts...))
	sum.NoEquivalent = append(sum.NoEquivalent, other.NoEquivalent...)
	sum.TopLevelChanges = append(sum.TopLevelChanges, other.TopLevelChanges...)
	sum.Edits = append(sum.Edits, other.Edits...)
	sum.Warnings = append(sum.Warnings, other.Warnings...)
	sum.Declared = append(sum.Declared, other.Declared...)
	sum.DeclaringSkipped = cmp.Or(sum.DeclaringSkipped, other.DeclaringSkipped)
	sum.Trusted = sortedSet(append(sum.Trusted, other.Trusted...))
	sum.Uses = append(sum.Uses, other.Uses...)
}

func (sum *Summary) countMoved() int {
	return len(slices.DeleteFunc(slices.Clone(sum.Projects), func(p Project) bool { return p.Lockfile == "" }))
}

func (p *page) projects(projects []Project) {
	if len(projects) < 2 {
		return
	}
	fmt.Fprintf(p, "\n%s\n", p.paint.Bold("Projects"))
	for _, project := range projects {
		result := diag.Count(project.Packages, "package") + ", " + diag.Count(project.Workspaces, "workspace")
		if len(project.Errors) > 0 {
			result = "stays on Yarn"
		}
		p.line("  " + project.Folder + ": " + result)
	}
}
