package stream

import "yarn2bun/pkg/model"

// With returns a stream that has other workspaces and settings, and shares all else with s.
func (s *Stream) With(workspaces []*model.Workspace, settings *model.Settings) *Stream {
	other := *s
	other.Workspaces, other.Settings, other.packages = workspaces, settings, nil
	return &other
}
