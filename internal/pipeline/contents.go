package pipeline

import "yarn2bun/internal/metadata"

// contents returns the reader of packages' files, which patches are fitted to.
func (r *Run) contents() *metadata.Contents { return metadata.NewContents(r.Metadata) }
