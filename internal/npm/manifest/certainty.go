package manifest

// Certainty says how far a published package's manifest can be trusted where it is silent.
type Certainty string

// The certainties.
const (
	// Unknown is that of a manifest which an earlier release has cached, and of a repository that may be private.
	Unknown Certainty = ""
	// Listed is that of an item in a registry's list of versions. GitHub Packages leaves bin out of those, and
	// GitLab os and scripts.
	Listed Certainty = "listed"
	// Whole means that what the manifest lacks, the package lacks.
	Whole Certainty = "whole"
)

// FillFrom takes from the package's own package.json whatever a registry's document does not say.
func (p *Package) FillFrom(own *Package) {
	if p.Bin.IsZero() && p.BinDir == "" {
		p.Bin, p.BinDir = own.Bin, own.BinDir
	}
	fill(&p.OS, own.OS)
	fill(&p.CPU, own.CPU)
	fill(&p.Libc, own.Libc)
	fill(&p.PeerDependencies, own.PeerDependencies)
	fill(&p.OptionalPeers, own.OptionalPeers)
	fill(&p.Bundled, own.Bundled)
	p.HasInstallScript = p.HasInstallScript || own.HasInstallScript
}

func fill[S ~[]E, E any](list *S, own S) {
	if len(*list) == 0 {
		*list = own
	}
}
