// Runs one of the commands. A released package finds the binary in the optional package for this platform.
// A package that was installed from git has the Go source instead, and build.js makes the binary.
const { spawnSync } = require("child_process");
const fs = require("fs");
const path = require("path");

function findBinary() {
  if (fs.existsSync(path.join(__dirname, "build.js"))) {
    const { binary, build } = require("./build.js");
    // npx, Bun, and npm with --ignore-scripts do not build while they install.
    if (!fs.existsSync(binary)) build();
    return binary;
  }
  const platform = `yarn2bun-${process.platform}-${process.arch}`;
  try {
    return require.resolve(`${platform}/yarn2bun${process.platform === "win32" ? ".exe" : ""}`);
  } catch {
    const remedy = "install again with optional dependencies, or build from source";
    throw Object.assign(new Error(`the package ${platform} is not installed`), { remedy });
  }
}

module.exports = function launch(command) {
  try {
    const args = [`--as=${command}`, ...process.argv.slice(2)];
    const { error, signal, status } = spawnSync(findBinary(), args, { stdio: "inherit" });
    if (error) throw new Error(`cannot run the binary: ${error.message}`);
    if (signal) process.kill(process.pid, signal);
    process.exit(status ?? 1);
  } catch (error) {
    console.error(`${command}: error: ${error.message}\n  fix: ${error.remedy ?? "install again"}`);
    // To buncheck, 1 would mean that the files differ.
    process.exit(command === "buncheck" || process.argv.includes("--check") ? 2 : 1);
  }
};
