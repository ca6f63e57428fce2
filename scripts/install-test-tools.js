// Installs the packages of test/package.json if one is missing. `npm ci` leaves them out (see .npmrc), so that building
// the package or installing it from git fetches no test tool and compiles no second SQLite driver.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const root = join(import.meta.dirname, "..");
const { devDependencies } = JSON.parse(readFileSync(join(root, "test/package.json"), "utf8"));

if (Object.keys(devDependencies).some((name) => !existsSync(join(root, "node_modules", name)))) {
  execSync("npm install --workspaces --include-workspace-root --no-save", { cwd: root, stdio: "inherit" });
}
