// Builds the binary with Go, for a package that is installed from git. It is not part of the released package.
const { spawnSync } = require("child_process");
const fs = require("fs");
const path = require("path");

const root = path.join(__dirname, "..");
const binary = path.join(__dirname, "built", process.platform === "win32" ? "yarn2bun.exe" : "yarn2bun");

function failure(cause) {
  const [, version] = fs.readFileSync(path.join(root, "go.mod"), "utf8").match(/^go (\d+\.\d+)/m);
  const remedy = `install Go ${version} or later from https://go.dev/dl, and try again. A released package or archive needs no Go.`;
  return Object.assign(new Error(cause), { remedy });
}

function build() {
  // The commands of a pipeline start together, so each builds a file of its own and renames it.
  const unfinished = `${binary}.${process.pid}`;
  // The flags are those of scripts/build. The surrounding project's repository, go.work and target must not apply.
  const flags = ["-trimpath", "-tags", "urfave_cli_no_docs", "-ldflags", "-s -w", "-buildvcs=false"];
  const env = { ...process.env, CGO_ENABLED: "0", GOWORK: "off", GOOS: "", GOARCH: "" };
  // Go's messages go to stderr, since stdout may be the command's data.
  const options = { cwd: root, env, stdio: ["ignore", 2, 2] };

  const { error, status } = spawnSync("go", ["build", ...flags, "-o", unfinished, "./cmd/yarn2bun"], options);
  if (error?.code === "ENOENT") throw failure("yarn2bun from git is built with Go, and there is no `go` on the PATH");
  if (error) throw failure(`cannot run go: ${error.message}`);
  if (status !== 0) throw Object.assign(new Error("`go build` failed"), { remedy: "see Go's message above" });
  try {
    fs.renameSync(unfinished, binary);
  } catch (error) {
    // Windows cannot replace the binary if another command has built it and is running it.
    fs.rmSync(unfinished);
    if (!fs.existsSync(binary)) throw error;
  }
}

module.exports = { binary, build };
