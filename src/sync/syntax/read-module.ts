import { TablewrightError } from "../../diagnostics/tablewright-error.js";
import { hashComments } from "./hash-syntax.js";
import { commentsIn, parseSource, type ParsedSource } from "./parse-source.js";
import { escapeKey, printBody, printPart, type PartList, type RecordedPart } from "./part.js";
import { readImports, type Binding } from "./read-imports.js";
import { readList } from "./read-parts.js";

/** A parsed file. */
export interface Module extends ParsedSource {
  readonly statements: PartList;
  readonly imports: readonly Binding[];
  readonly outline: string;
}

export function recordImport({ local, origin, isTypeOnly }: Binding): RecordedPart {
  const [key, label] = [escapeKey(local), isTypeOnly ? "t" : ""];
  const outline = printPart({ key, label, prefix: [], trailer: "", body: origin });
  return { key, label, prefix: [], trailer: "", shell: origin, lists: [], body: origin, outline };
}

function moduleOf(source: ParsedSource): Module {
  const { text } = source;
  const start = /^#!.*\r?\n/.exec(text)?.[0].length ?? 0;
  const nodes = source.problem ? [] : source.file.statements;
  const statements = readList(source, { kind: "statements", nodes, start, end: text.length });
  const imports = source.problem ? [] : readImports(source);
  const prefix = imports.map(recordImport).sort((a, b) => (a.outline < b.outline ? -1 : 1));
  const onImports = statements.items
    .filter(({ role }) => role === "import")
    .flatMap((item) => commentsIn(source, item.start, item.end));
  const body = printBody(hashComments(source, onImports), [statements]);
  const outline = printPart({ key: "", label: "", prefix, trailer: "", body });
  // Not by spreading, with which V8 keeps each syntax tree alive until its next full collection.
  const { file, comments, problem } = source;
  return { text, file, comments, problem, statements, imports, outline };
}

/** The text has no byte-order mark. */
export function readModule(path: string, text: string): Module {
  try {
    return moduleOf(parseSource(path, text));
  } catch (error) {
    // The parser is recursive, and so is every walk of its tree.
    if (!(error instanceof RangeError)) throw error;
    const problem = { line: 1, message: "Its code is nested too deeply.", code: "" };
    return { ...moduleOf(parseSource(path, "")), problem };
  }
}

export function readGeneratedModule(path: string, text: string): Module {
  const module = readModule(path, text);
  if (!module.problem) return module;
  const { line, message, code } = module.problem;
  throw new TablewrightError(
    `The code generated for ${path} does not parse, at line ${line}: ${message}\n  ${code}`,
    {
      hint: "Check the templates, hooks and types of your configuration that go into this file.",
    },
  );
}
