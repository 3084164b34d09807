package pipeline

import (
	"cmp"

	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/metadata"
	"yarn2bun/internal/project/decide"
	"yarn2bun/internal/project/finding"
)

// moveProject decides what the findings ask of the project, and changes the workspaces and the settings in memory
// to what they are after those edits. The stream must have all its metadata.
func (r *Run) moveProject() (*decide.Move, error) {
	settings, err := r.settings()
	if err != nil {
		return nil, err
	}
	findings := &finding.Set{}
	for _, record := range r.s.Findings {
		findings.Add(record)
	}
	move, err := decide.Decide(decide.Project{
		Root: r.root(), Target: r.target(), BunVersion: cmp.Or(r.Pin, r.target().Version()),
		Config: settings, Findings: findings,
		Unmoved:  decide.Records{Workspaces: r.s.Workspaces, Settings: r.s.Settings},
		Contents: metadata.NewContents(r.root(), r.settings, r.Metadata),
		Place: func(records decide.Records) (*graph.Graph, error) {
			trial, err := r.tryPlacing(records, r.target())
			if err != nil {
				return nil, err
			}
			return trial.s.Placed()
		},
	})
	if err != nil {
		return nil, err
	}
	r.s.Warn("hoist", move.Warnings)
	r.s.Replace(move.Moved.Workspaces, move.Moved.Settings)
	return move, nil
}

// tryPlacing places the packages for other records or another target. It leaves the stream as it is, and prints nothing.
func (r *Run) tryPlacing(records decide.Records, target release.Target) (*Run, error) {
	trial := New(r.s.Fork(records.Workspaces, records.Settings), r.Options)
	trial.Target, trial.config = target, r.config
	return trial, trial.Hoist()
}
