import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import type { Engine } from "../catalog/catalog.js";
import { packageRoot } from "../files/package-root.js";
import { Imports, specifierOf } from "../render/imports.js";
import type { SourceModule } from "../render/source-module.js";
import type { GeneratedFile } from "../sync/generated-file.js";
import { importedFiles, importsOnDisk, withoutExtension } from "../sync/imported-files.js";
import { databaseUrlFile, parserFile } from "../targets/shared/connection.js";

/** Where the package has a file of the output's `support/`. The parser is a part of Tablewright itself. */
function originOf(fileName: string): string {
  return join(packageRoot, `${fileName.replace(/^support\/connection\//, "src/connection/")}.ts`);
}

/** A type in the config may be imported from a `support/` folder of the user's own. */
function isSupportFile(fileName: string): boolean {
  return fileName.startsWith("support/") && existsSync(originOf(fileName));
}

/** The files that a module imports or re-exports from, as paths from the output folder without `.ts`. */
function importsOf({ fileName, imports, statements }: SourceModule): string[] {
  const exports = statements.flatMap((statement) => ("exports" in statement ? statement.exports : []));
  return [...imports, ...exports]
    .filter(({ from }) => from.startsWith("."))
    .map(({ from }) => withoutExtension(posix.join(posix.dirname(fileName), from)));
}

/** The support files among `imported`, and those that they import in turn. Each is copied whole. */
export function supportModules(imported: Iterable<string>): SourceModule[] {
  const needed = new Set([...imported].filter(isSupportFile));
  const modules: SourceModule[] = [];
  // The set grows while it is read.
  for (const fileName of needed) {
    const text = readFileSync(originOf(fileName), "utf8").replaceAll("\r\n", "\n");
    for (const other of importedFiles(fileName, text)) if (isSupportFile(other)) needed.add(other);
    modules.push({ fileName, frame: "support", imports: [], statements: [{ text: text.trimEnd() }] });
  }
  return modules.sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
}

function databaseUrlModule(engine: Engine): SourceModule {
  const exports = new Imports(specifierOf(databaseUrlFile));
  exports.value("connectionOptions", specifierOf(parserFile(engine)));
  exports.type("ConnectionOptions", specifierOf(parserFile(engine)));
  return {
    fileName: databaseUrlFile,
    frame: "support",
    imports: [],
    statements: [{ exports: exports.list() }],
  };
}

interface Output {
  readonly folder: string;
  readonly engine: Engine;
  readonly hasDatabaseUrlFile: boolean;
  readonly hasOwnTemplates: boolean;
}

/** The files of the target's modules, and then the support files that they import. */
export async function withSupportFiles(
  modules: Iterable<SourceModule>,
  fileOf: (module: SourceModule) => GeneratedFile,
  { folder, engine, hasDatabaseUrlFile, hasOwnTemplates }: Output,
): Promise<GeneratedFile[]> {
  const files: GeneratedFile[] = [];
  const imported = new Set<string>();

  // Of a file that is written once, the one on disk counts, not the one that this run's connection string would give.
  async function importsOfOnce(file: GeneratedFile, module: SourceModule): Promise<string[]> {
    const onDisk = importsOnDisk(folder, file.path);
    return onDisk ?? (hasOwnTemplates ? importedFiles(file.path, await file.text()) : importsOf(module));
  }
  async function add(module: SourceModule): Promise<void> {
    const file = fileOf(module);
    const imports = file.mode === "once" ? await importsOfOnce(file, module) : importsOf(module);
    files.push({ ...file, imports });
    for (const name of imports) imported.add(name);
  }

  for (const module of modules) await add(module);
  const hasDataSource = files.some(({ mode }) => mode === "once");
  if (hasDataSource && (hasDatabaseUrlFile || imported.has(databaseUrlFile)))
    await add(databaseUrlModule(engine));
  return [...files, ...supportModules(imported).map(fileOf)];
}
