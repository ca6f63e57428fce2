import { ts } from "ts-morph";
import type { Change, Conflict } from "../sync-plan.js";
import { lineOf, spanOf, textOf, type ParsedSource } from "../syntax/parse-source.js";
import { isCode, isCollection, isObject, type Part } from "../syntax/part.js";
import { indentAt, reindent } from "./indentation.js";
import type { Finding, FindingKind, MergeContext } from "./merge-context.js";

export interface FileNames {
  readonly path: string;
  readonly entity?: string | undefined;
  /** What changed the generated code. The schema, unless given. */
  readonly cause?: string;
}

const reasons: Partial<Record<FindingKind, (subject: string, cause: string) => string>> = {
  "both-added": (subject, cause) => `You added ${subject}, and ${cause} now gives one that differs.`,
  "both-changed": (subject, cause) => `You edited ${subject}, and ${cause} changed it too.`,
  "edited-but-removed": (subject, cause) =>
    `You edited ${subject}, and ${cause === "the schema" ? "it is gone from the schema" : `${cause} removed it`}.`,
  "deleted-but-changed": (subject, cause) => `You deleted ${subject}, and ${cause} changed it.`,
};

/** What follows the entity's name, if the user knows the part by a name of its own. */
function suffixOf(part: Part, parent: Part | undefined): string | undefined {
  const isMapping = part.role === "entries" && isObject(part) && !isCollection(part);
  if (part.role === "members" || isMapping) return `.${part.name}`;
  if (part.label === "" || !parent) return undefined;
  const name = JSON.stringify(part.name);
  if (part.role === "elements") return `.${parent.name}[${name}]`;
  return part.role === "decorator" ? ` ${part.key}(${name})` : `.${part.name}`;
}

/** The subject that a path of parts lies in, and the rest of the path. */
function locate(path: readonly Part[], file: FileNames): [subject: string, rest: readonly Part[]] {
  const [top] = path;
  const isDeclaration = top?.role === "statements" && top.name !== "" && top.label === "";
  const isClass = top?.node !== undefined && ts.isClassDeclaration(top.node);
  const isRegistry = top?.lists[0]?.kind === "elements" || top?.lists[0]?.kind === "statements";
  const ownName = isDeclaration && (isClass || (!file.entity && !isRegistry));
  const owner = ownName ? top.name : (file.entity ?? file.path);
  for (const [index, part] of path.entries()) {
    const suffix = suffixOf(part, path[index - 1]);
    if (suffix !== undefined) return [owner + suffix, path.slice(index + 1)];
  }
  return [owner, ownName ? path.slice(1) : path];
}

function brief(source: ParsedSource, node: ts.Node): string {
  const text = textOf(source, spanOf(source, node)).replace(/\s+/g, " ").replace(/^\| /, "");
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

/** The type of a property or alias, or the value of an option or argument. */
function valueIn(source: ParsedSource, part: Part | undefined): string | undefined {
  const node = part?.node;
  if (!node) return undefined;
  if (ts.isPropertyAssignment(node)) return brief(source, node.initializer);
  if (ts.isPropertyDeclaration(node) || ts.isTypeAliasDeclaration(node))
    return node.type && brief(source, node.type);
  return part.role === "arguments" || part.role === "clauses" ? brief(source, node) : undefined;
}

/** A collection that comes or goes as a whole is reported by what it holds. */
function spread(finding: Finding): Finding[] {
  const part = finding.generated ?? finding.user;
  if (!part || (finding.kind !== "added" && finding.kind !== "removed")) return [finding];
  const isFunction = part.lists[0]?.kind === "statements";
  const isOptions = part.role === "arguments" && isObject(part);
  if (!isFunction && !isOptions && !(part.role === "entries" && isCollection(part))) return [finding];
  const side = finding.generated ? "generated" : "user";
  const trail = [...finding.trail, part];
  return (part.lists[0]?.items ?? []).filter(isCode).flatMap((item) => {
    return spread({ kind: finding.kind, trail, [side]: item });
  });
}

/** The innermost option, decorator or comment of a path. */
function nameWithin(rest: readonly Part[]): string | undefined {
  const named = rest.findLast(({ name }) => name !== "");
  return named?.role === "decorator" ? named.key : named?.name;
}

function changeOf(context: MergeContext, file: FileNames, finding: Finding): Change[] {
  const { kind, trail, user, generated } = finding;
  const part = generated ?? user;
  if (!part) return [];
  const [subject, rest] = locate([...trail, part], file);
  if (kind === "kept") {
    if (rest.length === 0) return [{ kind, subject, detail: user ? undefined : "still deleted" }];
    return [{ kind, subject, detail: "your edits" }];
  }
  if (kind === "adjusted") return [{ kind: "changed", subject }];
  if (kind !== "added" && kind !== "removed" && kind !== "changed") return [{ kind: "overwritten", subject }];
  // Exports and lists of entities only echo what is reported for the entities.
  if (subject === file.path) return [];
  const [from, to] = [valueIn(context.user, user), valueIn(context.generated, generated)];
  const values = from !== undefined && to !== undefined && from !== to ? `${from} -> ${to}` : undefined;
  if (rest.length === 0) return [{ kind, subject, detail: values, isOfType: values !== undefined }];
  const what = nameWithin(rest) ?? "definition";
  if (kind === "changed") return [{ kind, subject, detail: `${what} ${values ?? "changed"}` }];
  return [{ kind: "changed", subject, detail: `${what} ${kind}` }];
}

function excerpt(source: ParsedSource, part: Part | undefined): string {
  return part ? reindent(textOf(source, part), indentAt(source, part.start), "") : "(deleted)";
}

/** Something that the user added, changed or deleted. */
export interface UserEdit {
  readonly subject: string;
  readonly code: string;
  /** From the outermost to the edit itself. */
  readonly parts: readonly Part[];
}

export function reportEdits(context: MergeContext, file: FileNames): UserEdit[] {
  return context.findings.flatMap(({ kind, trail, user, generated }) => {
    const part = user ?? generated;
    if (kind !== "kept" || !part) return [];
    const parts = [...trail, part];
    const code = (
      user ? excerpt(context.user, user) : `deleted ${excerpt(context.generated, generated)}`
    ).replace(/,$/, "");
    return { subject: locate(parts, file)[0], code, parts };
  });
}

/** The merge's findings in the user's terms. */
export function reportFindings(
  context: MergeContext,
  file: FileNames,
): { changes: Change[]; conflicts: Conflict[] } {
  const conflicts = context.findings.flatMap(({ kind, trail, user, generated }): Conflict[] => {
    const reason = reasons[kind];
    const part = generated ?? user;
    if (!reason || !part) return [];
    const [subject, rest] = locate([...trail, part], file);
    const what = nameWithin(rest);
    return [
      {
        path: file.path,
        line: user && lineOf(context.user, user.bodyStart),
        reason: reason(what === undefined ? subject : `${subject} (${what})`, file.cause ?? "the schema"),
        yours: excerpt(context.user, user),
        generated: excerpt(context.generated, generated),
      },
    ];
  });
  const changes = context.findings.flatMap(spread).flatMap((finding) => changeOf(context, file, finding));
  return { changes, conflicts };
}
