import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { editions } from "../../src/config/editions.js";
import { generate, introspect, type Config } from "../../src/index.js";
import type { Style } from "../../src/targets/target.js";
import { start } from "../support/cli.js";
import { runCompiler } from "../support/compiler.js";
import { fromRoot } from "../support/paths.js";
import { scratchFolder, writeFiles } from "../support/scratch.js";
import type { Adapter } from "./adapter.js";

export type ModuleSystem = "esm" | "commonjs";
export type Project = Awaited<ReturnType<typeof generateProject>> & {
  /** The name of its record in test/conformance/expected. */
  schemaName?: string;
};

/** Generates into `src` of a new project that has the adapter's packages. */
export async function generateProject(adapter: Adapter, style: Style, url: string, config: Config = {}) {
  const folder = scratchFolder();
  const packages = { "@types/node": fromRoot("node_modules/@types/node"), ...adapter.packages };
  for (const [name, path] of Object.entries(packages)) {
    const link = join(folder, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(path, link, "junction");
  }
  cpSync(fromRoot("test/conformance/child.mjs"), join(folder, "child.mjs"));
  const { target } = adapter;
  const { model, warnings, leftAlone, safeguards, edition } = await generate({
    ...config,
    source: url,
    out: "src",
    target,
    style,
    cwd: folder,
  });
  const catalog = await introspect({ source: url, config: false });
  // The first release left times to TypeORM, which reads them as local on a server and as UTC from SQLite.
  const isLocal = config.edition === 1 && target.name === "typeorm" && catalog.engine !== "sqlite";
  const timeZone = config.timeZone ?? (isLocal ? "local" : "UTC");
  const hasEverySafeguard = (config.safeguards ?? editions[edition].safeguards) === "all";
  const output = { model, warnings, leftAlone, safeguards, edition, hasEverySafeguard };
  return { adapter, style, url, folder, catalog, timeZone, ...output };
}

export interface CompileOptions {
  moduleSystem: ModuleSystem;
  /** TypeScript 5 in place of 7. It is slower, and the one that emits decorator metadata. */
  classic?: boolean;
  emit?: boolean;
}

/**
 * Makes the project one of that module system. ESM goes with `useDefineForClassFields` and CommonJS without,
 * so that the two between them try both settings.
 */
export function configure({ folder, adapter, style }: Project, { moduleSystem, classic }: CompileOptions) {
  const own = adapter.compilerOptions(style);
  const compilerOptions = {
    target: "ES2022",
    lib: ["ES2022"],
    module: "NodeNext",
    types: ["node"],
    rootDir: "src",
    outDir: "dist",
    strict: true,
    isolatedModules: true,
    noUnusedLocals: true,
    noUnusedParameters: true,
    skipLibCheck: true,
    useDefineForClassFields: moduleSystem === "esm",
    emitDecoratorMetadata: Boolean(classic && own.experimentalDecorators),
    ...own,
  };
  writeFiles(folder, {
    "package.json": JSON.stringify({ type: moduleSystem === "esm" ? "module" : "commonjs" }),
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
  });
}

/** Type-checks, and builds into `dist` unless told not to. Returns the compiler's errors. */
export async function compile(project: Project, options: CompileOptions) {
  configure(project, options);
  const { folder: cwd } = project;
  const args = ["--pretty", "false", ...(options.emit === false ? ["--noEmit"] : [])];
  const { status, stdout, stderr } = await (options.classic
    ? start(process.execPath, [fromRoot("node_modules/typescript/bin/tsc"), ...args], { cwd }).finished
    : runCompiler(cwd, ...args));
  return status === 0 ? [] : `${stdout}${stderr}`.trim().split(/\n(?! )/);
}
