import { mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { eject } from "../../src/api/starter-files.js";
import { fromRoot } from "../support/paths.js";
import { userProject } from "../support/user-project.js";

export const targets = ["typeorm", "mikro-orm", "sequelize"] as const;

const compilerOptions = {
  target: "ES2022",
  module: "NodeNext",
  types: ["node"],
  rootDir: "src",
  outDir: "dist",
  strict: true,
  isolatedModules: true,
  noUnusedLocals: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  skipLibCheck: true,
};

/** Takes these packages from the NestJS example, which needs `npm ci` in its folder. */
function linkNest(folder: string) {
  const modules = join(folder, "node_modules");
  rmSync(join(modules, "@mikro-orm"));
  mkdirSync(join(modules, "@mikro-orm"));
  for (const name of readdirSync(fromRoot("node_modules/@mikro-orm")))
    symlinkSync(fromRoot("node_modules/@mikro-orm", name), join(modules, "@mikro-orm", name), "junction");
  for (const name of ["@nestjs", "@mikro-orm/nestjs", "class-transformer", "class-validator", "typeorm"]) {
    rmSync(join(modules, name), { force: true });
    symlinkSync(fromRoot("examples/nestjs/node_modules", name), join(modules, name), "junction");
  }
}

/** A NodeNext ESM project with these presets in `templates`. */
export function presetProject(presets: string[], files: Record<string, string> = {}) {
  const folder = userProject({ "tsconfig.json": JSON.stringify({ compilerOptions }), ...files });
  if (presets.includes("nestjs")) linkNest(folder);
  eject([], join(folder, "templates"), presets);
  return folder;
}
