// Runs one of the commands from the optional package for this platform. scripts/package completes package.json.
const { spawnSync } = require("child_process");

module.exports = function launch(command) {
  const fail = (cause, remedy) => {
    console.error(`${command}: error: ${cause}\n  fix: ${remedy}`);
    // To buncheck, 1 would mean that the files differ.
    process.exit(command === "buncheck" || process.argv.includes("--check") ? 2 : 1);
  };
  const platform = `yarn2bun-${process.platform}-${process.arch}`;
  let binary;
  try {
    binary = require.resolve(`${platform}/${command}${process.platform === "win32" ? ".exe" : ""}`);
  } catch {
    fail(`the package ${platform} is not installed`, "install again with optional dependencies, or build from source");
  }
  const { error, signal, status } = spawnSync(binary, process.argv.slice(2), { stdio: "inherit" });
  if (error) fail(`cannot run ${binary}: ${error.message}`, "install again");
  if (signal) process.kill(process.pid, signal);
  process.exit(status ?? 1);
};
