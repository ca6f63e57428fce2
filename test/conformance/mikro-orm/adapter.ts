import { existsSync } from "node:fs";
import { join } from "node:path";
import { condaPrefix, fromRoot } from "../../support/paths.js";
import type { Adapter } from "../adapter.js";
import { open } from "./open.js";

export const runtimeOf7 = fromRoot("test/runtimes/mikro-orm-7/node_modules");
const node22 = join(condaPrefix("node-22"), process.platform === "win32" ? "node.exe" : "bin/node");

export const has7 = existsSync(node22) && existsSync(runtimeOf7);

function adapterFor(version: string, modules: string): Adapter {
  return {
    title: `MikroORM ${version}`,
    target: { name: "mikro-orm", version },
    styles: ["schema", "decorators"],
    // Unless a mapping names its own, the default is "joined" in 6 and "balanced" in 7.
    strategies: ["default", "select-in", version === "6" ? "balanced" : "joined"],
    ownRules: ["navigation-wins"],
    packages: { "@mikro-orm": join(modules, "@mikro-orm") },
    compilerOptions: (style) => (style === "decorators" ? { experimentalDecorators: true } : {}),
    open,
  };
}

export const mikroOrm6 = adapterFor("6", fromRoot("node_modules"));
export const mikroOrm7: Adapter = {
  ...adapterFor("7", runtimeOf7),
  node: node22,
  inheritsTables: true,
  refusesUnlistedOwners: true,
};

/** The versions that are installed. */
export const adapters = has7 ? [mikroOrm6, mikroOrm7] : [mikroOrm6];
