package pipeline

import (
	"yarn2bun/internal/metadata"
	"yarn2bun/internal/yarn/config"
)

// contents returns the reader of packages' files, which patches are fitted to.
func (r *Run) contents() *metadata.Contents {
	settings := func() (*config.Config, error) {
		err := r.loadConfig()
		return r.config, err
	}
	options := r.Metadata
	options.Reveal = r.vault.reveal
	return metadata.NewContents(r.root(), settings, options)
}
