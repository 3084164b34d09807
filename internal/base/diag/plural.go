package diag

// plural returns what follows the count of several warnings with this id.
// It is "" for an id that stands for several causes, or that a run has only once.
func (id ID) plural() string {
	switch id {
	case DeepResolution:
		return "resolutions reach dependencies that no override of Bun does"
	case FolderDevDeps:
		return "folders have devDependencies that Yarn did not lock"
	case GitBuild:
		return "git dependencies were built by Yarn, and will not be by Bun"
	case HashMismatch:
		return "packages have another hash in the lockfile than at their registry"
	case HiddenByBundle:
		return "dependencies are hidden by a bundled copy"
	case MissingFolder:
		return "links lead to a folder that may not exist"
	case NeedsEdit:
		return "edits to the project are needed"
	case NestedLink:
		return "workspaces get packages through a second link"
	case OneEdgeSet:
		return "packages have different dependencies in different places, and Bun has one list for each"
	case PatchMismatch:
		return "patches do not apply to their package"
	case PatchReach:
		return "patches reach more dependents than under Yarn"
	case PathIntoYarn:
		return "packages are installed from .yarn"
	case PeerLost:
		return "peers that Yarn met are not met by Bun"
	case SkippedMember:
		return "workspaces are skipped by Yarn"
	case StrayLockfile:
		return "workspaces have a lockfile of their own"
	case UnlockedOptional:
		return "optional dependencies have no entry in the lockfile"
	case UnreferencedEntry:
		return "entries of the lockfile are left out"
	case UnverifiedPatch:
		return "patches could not be checked against their package"
	case VersionMismatch:
		return "entries disagree with their URL"
	}
	return ""
}
