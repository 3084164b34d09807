package diag

// The warnings about registries and settings files.
const (
	RegistryAddress    ID = "registry-address"
	RegistrySettings   ID = "registry-settings"
	UnreadableBunfig   ID = "unreadable-bunfig"
	UnverifiedMetadata ID = "unverified-metadata"
)
