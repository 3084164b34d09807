// npm runs this in its temporary clone when it installs the package from a git URL, and then packs that clone.
// It runs it twice: first from an `npm install` of its own inside the clone, and then directly.
const fs = require("fs");
const path = require("path");
const { build } = require("./build.js");

// With --global, npm's own install puts a link to the clone where the package belongs. npm would unpack through that
// link, delete the clone, and report success. So the link is replaced by the empty folder that npm expects.
function removeGlobalLink() {
  const modules = process.platform === "win32" ? "node_modules" : "lib/node_modules";
  const installed = path.join(process.env.npm_config_global_prefix, modules, "yarn2bun");
  const clone = fs.realpathSync(path.join(__dirname, ".."));
  if (fs.existsSync(installed) && fs.lstatSync(installed).isSymbolicLink() && fs.realpathSync(installed) === clone) {
    fs.unlinkSync(installed);
    fs.mkdirSync(installed);
  }
}

function prepare() {
  const isFirstRun = process.env._PACOTE_NO_PREPARE_ !== undefined;
  // npx would hide the reason for a failure, so there the command itself builds.
  if (isFirstRun || process.env.npm_command === "exec") return;

  const isInClone = path.basename(path.dirname(__dirname)).startsWith("git-clone");
  if (isInClone && process.env.npm_config_global_prefix) removeGlobalLink();
  build();
}

try {
  prepare();
} catch (error) {
  console.error(`yarn2bun: error: ${error.message}\n  fix: ${error.remedy ?? "install again"}`);
  process.exit(1);
}
