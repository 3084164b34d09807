package residue

import (
	"strings"

	"yarn2bun/internal/base/wordlist"
)

// harmlessVariables only concern how Yarn works, and not what it installs. Each starts with "YARN_".
const harmlessVariables = "ENABLE_GLOBAL_CACHE ENABLE_MIRROR ENABLE_HARDENED_MODE ENABLE_TELEMETRY ENABLE_COLORS " +
	"ENABLE_HYPERLINKS ENABLE_INLINE_BUILDS ENABLE_PROGRESS_BARS ENABLE_TIMERS ENABLE_IMMUTABLE_INSTALLS " +
	"ENABLE_IMMUTABLE_CACHE NM_MODE NODE_LINKER CHECKSUM_BEHAVIOR COMPRESSION_LEVEL INSTALL_STATE_PATH GLOBAL_FOLDER " +
	"IGNORE_ENGINES IGNORE_PATH IGNORE_NODE HTTP_TIMEOUT HTTP_RETRY NETWORK_TIMEOUT NETWORK_CONCURRENCY NPM_ALWAYS_AUTH " +
	"SILENT VERSION"

// IsHarmlessVariable reports whether a name is that of a variable of Yarn that no install of Bun would miss.
func IsHarmlessVariable(name string) bool {
	setting, isYarns := strings.CutPrefix(strings.ToUpper(name), "YARN_")
	return isYarns && wordlist.Among(setting, harmlessVariables) || name == "SKIP_YARN_COREPACK_CHECK"
}
