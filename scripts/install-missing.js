// Installs what `npm ci` has left out, if anything. That is the optional SQLite driver where it could not be built, and
// with --tests the packages of test/package.json, which building the package or installing it from git does not need.
import { execSync } from "node:child_process";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");
const withTests = process.argv.includes("--tests");

const needed = [".", ...(withTests ? ["test"] : [])].flatMap((folder) => {
  const lists = JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8"));
  return Object.keys({ ...lists.devDependencies, ...lists.optionalDependencies });
});
const missing = () => needed.filter((name) => !existsSync(join(root, "node_modules", name)));

if (missing().length > 0) {
  // Left to itself, node-gyp downloads Node's headers, though most installations have them.
  const prefix = join(realpathSync(process.execPath), "../..");
  const env = { ...process.env };
  if (existsSync(join(prefix, "include/node/node.h"))) env.npm_config_nodedir ??= prefix;
  const scope = withTests ? "--workspaces --include-workspace-root" : "";
  execSync(`npm install --no-save ${scope}`, { cwd: root, env, stdio: "inherit" });
  if (missing().length > 0) {
    process.stderr.write(
      `Cannot build ${missing().join(" or ")}. Install a C++ compiler, make and Python.\n`,
    );
    process.exit(1);
  }
}
