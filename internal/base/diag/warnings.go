package diag

import (
	"fmt"

	"yarn2bun/internal/base/secret"
	"yarn2bun/pkg/model"
)

// ID names a kind of warning. Scripts rely on the ids, so they never change;
// catalogue.go explains each.
type ID string

// The warnings.
const (
	BundledCopy         ID = "bundled-copy"
	CredentialsInURL    ID = "credentials-in-url"
	DeepResolution      ID = "deep-resolution"
	FolderDevDeps       ID = "folder-dev-dependencies"
	GitBuild            ID = "git-build"
	HashMismatch        ID = "hash-mismatch"
	HiddenByBundle      ID = "hidden-by-bundle"
	MissingFolder       ID = "missing-folder"
	MissingHash         ID = "missing-hash"
	MissingMetadata     ID = "missing-metadata"
	NeedsEdit           ID = "needs-edit"
	NestedLink          ID = "nested-link"
	NewerFormat         ID = "newer-format"
	NoEquivalent        ID = "no-equivalent"
	NonstandardLockfile ID = "nonstandard-lockfile"
	OlderBun            ID = "older-bun"
	OneEdgeSet          ID = "one-edge-set"
	PatchReach          ID = "patch-reach"
	PathIntoYarn        ID = "path-into-yarn"
	PeerLost            ID = "peer-lost"
	PlacedAgain         ID = "placed-again"
	RegistryLogin       ID = "registry-login"
	SkippedMember       ID = "skipped-member"
	StrayLockfile       ID = "stray-lockfile"
	UnlockedOptional    ID = "unlocked-optional"
	UnreferencedEntry   ID = "unreferenced-entry"
	UnverifiedTag       ID = "unverified-tag"
	VersionMismatch     ID = "version-mismatch"
)

// Warnings collects the warnings of one stage.
type Warnings []*model.Warning

// Addf adds a warning.
func (w *Warnings) Addf(id ID, at model.Source, format string, args ...any) {
	*w = append(*w, &model.Warning{ID: string(id), Source: at, Message: secret.Hide(fmt.Sprintf(format, args...))})
}
