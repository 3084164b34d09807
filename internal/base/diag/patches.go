package diag

// The warnings about patches that could not be made to fit.
const (
	PatchMismatch   ID = "patch-mismatch"
	UnverifiedPatch ID = "unverified-patch"
)
