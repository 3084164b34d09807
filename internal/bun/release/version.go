package release

// Version returns the release of the target that is pinned where a file must name one. The tests run that release.
func (t Target) Version() string {
	switch t {
	case V12:
		return "1.2.23"
	case V13:
		return "1.3.14"
	}
	return "1.5.0"
}
