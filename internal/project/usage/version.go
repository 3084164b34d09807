package usage

import "cmp"

// BunVersion returns the release of Bun to write where a file must name one.
func (p *Project) BunVersion() string { return cmp.Or(p.Pin, p.Target.Version()) }
