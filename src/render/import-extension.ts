import type { Import } from "./imports.js";
import type { SourceModule, Statement } from "./source-module.js";

// Text from the database never starts a line of generated code.
const relativeImport = /^((?:import |(?:import|export|\})[^\n"'`]* from )"\.\.?\/[^"\n]+)\.js"/gm;

/** Targets and support files end each relative import in `.js`. This gives the module the folder's ending. */
export function withImportExtension(module: SourceModule, extension: string): SourceModule {
  if (extension === ".js") return module;
  const respell = (one: Import): Import => ({
    ...one,
    from: one.from.replace(/^(\.\.?\/.+)\.js$/, `$1${extension}`),
  });
  function respellStatement(statement: Statement): Statement {
    if ("exports" in statement) return { exports: statement.exports.map(respell) };
    if ("text" in statement) return { text: statement.text.replace(relativeImport, `$1${extension}"`) };
    return statement;
  }
  return {
    ...module,
    imports: module.imports.map(respell),
    statements: module.statements.map(respellStatement),
  };
}
