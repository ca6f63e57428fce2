import type { Claim } from "../generated-file.js";
import type { Change, Conflict } from "../sync-plan.js";
import { lineOf, spanOf, textOf } from "../syntax/parse-source.js";
import type { Binding } from "../syntax/read-imports.js";
import { readGeneratedModule, readModule, recordImport, type Module } from "../syntax/read-module.js";
import { restyle, styleOf, type CodeStyle } from "./code-style.js";
import { decoratorKin } from "./decorator-kin.js";
import { addImports, removeImports } from "./edit-imports.js";
import type { MergeContext } from "./merge-context.js";
import { mergeList } from "./merge-parts.js";
import { planImports, type ImportPlan } from "./plan-imports.js";
import { reportEdits, reportFindings, type FileNames, type UserEdit } from "./report-findings.js";

export interface Merged {
  /** With the generated side of each conflict. */
  readonly text: string;
  readonly changes: readonly Change[];
  readonly conflicts: readonly Conflict[];
}

export interface MergeOptions {
  readonly claims?: ReadonlyMap<number, Claim> | undefined;
  readonly kin?: readonly RegExp[] | undefined;
  readonly isTerse?: boolean | undefined;
}

function mergeStatements(
  base: Module,
  user: Module,
  generated: Module,
  style: CodeStyle,
  options: MergeOptions = {},
): [string, MergeContext] {
  const kin = decoratorKin(options.kin ?? [], { base, user, generated });
  const context: MergeContext = { base, user, generated, style, findings: [], ...options, kin };
  const recorded = base.statements.items.filter(({ role }) => role !== "import");
  const statements = mergeList(context, [], recorded, user.statements, generated.statements);
  return [user.text.slice(0, user.statements.start) + statements, context];
}

function importConflicts(path: string, { clashes }: ImportPlan, user: Module, generated: Module): Conflict[] {
  const show = (module: Module, { declaration }: Binding): string =>
    textOf(module, spanOf(module, declaration));
  return clashes.map(({ generated: wanted }) => {
    const own = user.imports.find(({ local }) => local === wanted.local);
    const declaration = user.statements.items.find(({ name }) => name === wanted.local);
    const start = own ? spanOf(user, own.declaration).start : declaration?.bodyStart;
    return {
      path,
      line: start === undefined ? undefined : lineOf(user, start),
      reason: `The generated code now imports ${wanted.local}, and you use that name for something else.`,
      yours: own ? show(user, own) : declaration && textOf(user, declaration),
      generated: show(generated, wanted),
    };
  });
}

/** Generated text in the style of the user's file. */
export function inStyleOf(user: Module, path: string, text: string): string {
  return restyle(readGeneratedModule(path, text), styleOf(user));
}

/** The report for a file with no edits, which is simply replaced. */
export function changesBetween(file: FileNames, user: Module, text: string): readonly Change[] {
  const style = {
    lineEnd: "\n",
    indent: undefined,
    quote: undefined,
    semicolons: true,
    importExtensions: true,
  };
  const [, context] = mergeStatements(user, user, readGeneratedModule(file.path, text), style);
  return reportFindings(context, file).changes;
}

export function editsOf(file: FileNames, base: Module, user: Module): UserEdit[] {
  return reportEdits(mergeStatements(base, user, base, styleOf(user))[1], file);
}

/** Brings into the user's file what changed between the last generation, `base`, and the new text. */
export function mergeFile(
  file: FileNames,
  base: Module,
  user: Module,
  text: string,
  options?: MergeOptions,
): Merged {
  const { path } = file;
  const style = styleOf(user);
  const generated = readGeneratedModule(path, inStyleOf(user, path, text));
  // Without its extensions an export is other code, so the base loses them as the new text has.
  const recorded = style.importExtensions ? base : readModule(path, restyle(base, style));
  const [mergedText, context] = mergeStatements(recorded, user, generated, style, options);
  const { changes, conflicts } = reportFindings(context, file);

  let merged = readModule(path, mergedText);
  const imports = planImports(base.imports.map(recordImport), merged, generated);
  if (imports.remove.size > 0) merged = readModule(path, removeImports(merged, style, imports.remove));
  if (imports.add.length > 0 && !merged.problem) {
    merged = readModule(path, addImports(merged, style, generated, imports.add));
  }
  if (merged.problem) {
    const { code, message } = merged.problem;
    const reason = `Your edits and the newly generated code do not parse together: ${message}`;
    return { text: generated.text, changes: [], conflicts: [{ path, reason, yours: code, generated: text }] };
  }
  const allConflicts = [...conflicts, ...importConflicts(path, imports, user, generated)];
  // No part of the file can give way to an import that clashes with a declaration, so all of it does.
  const isLost = imports.clashes.some((clash) => !clash.user);
  if (isLost) return { text: generated.text, changes: [], conflicts: allConflicts };
  return { text: merged.text, changes, conflicts: allConflicts };
}
