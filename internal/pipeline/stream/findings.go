package stream

import "yarn2bun/pkg/model"

// AddFindings adds the records of usescan.
func (s *Stream) AddFindings(findings []model.Record) {
	s.Findings = append(s.Findings, findings...)
	for _, record := range findings {
		s.emit(record)
	}
}

// keepFinding stores a copy of a record if it is one of usescan.
func (s *Stream) keepFinding(record model.Record) {
	switch r := record.(type) {
	case *model.Use:
		s.Findings = append(s.Findings, new(*r))
	case *model.Todo:
		s.Findings = append(s.Findings, new(*r))
	case *model.Need:
		s.Findings = append(s.Findings, new(*r))
	case *model.Mention:
		s.Findings = append(s.Findings, new(*r))
	case *model.Permit:
		s.Findings = append(s.Findings, new(*r))
	case *model.Option:
		s.Findings = append(s.Findings, new(*r))
	case *model.Patch:
		s.Findings = append(s.Findings, new(*r))
	}
}

// Replace puts other workspaces and settings in place of the stream's, and announces nothing.
// The graph is made anew, and keeps only its metadata.
func (s *Stream) Replace(workspaces []*model.Workspace, settings *model.Settings) {
	g := s.Graph()
	var metas []namedMeta
	for i := range g.Packages {
		if p := &g.Packages[i]; p.Meta != nil {
			metas = append(metas, namedMeta{p.RecordID(), p.Meta})
		}
	}
	s.Workspaces, s.Settings, s.metas, s.graph = workspaces, settings, metas, nil
}

// Fork returns a stream with the same packages and metadata, but other workspaces and settings.
// Nobody listens to it, and what is done with it does not change s.
func (s *Stream) Fork(workspaces []*model.Workspace, settings *model.Settings) *Stream {
	fork := &Stream{Begin: s.Begin, Entries: s.Entries, graph: s.Graph()}
	fork.Replace(workspaces, settings)
	return fork
}
