package adapt

import (
	"yarn2bun/internal/bun/bunpatch"
	"yarn2bun/internal/graph"
)

// FitPatches returns Bun's patch for a package, as it is made from Berry's. It serves patches from other tools.
// With an error, which says why the package's files could not be read, the result is not fitted.
func FitPatches(contents Contents, p *graph.Package, sources bunpatch.Sources) (bunpatch.Result, error) {
	return fitPatches(contents, p, sources)
}

// ReadPatch returns the bytes of a patch in the project.
func ReadPatch(root, file string) (string, error) { return readPatchText(root, file) }
