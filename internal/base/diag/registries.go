package diag

// The warnings about registries and settings files.
const (
	UnreadableBunfig ID = "unreadable-bunfig"
)
