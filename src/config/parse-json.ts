import { parse, printParseErrorCode, visit, type ParseError, type ParseOptions } from "jsonc-parser";
import { TablewrightError } from "../diagnostics/tablewright-error.js";

const options = { allowTrailingComma: true };

const maxDepth = 100;

/** The parser is recursive, so this must stop it before the stack runs out. */
function refuseDeepNesting(text: string, path: string): void {
  let depth = 0;
  function open(_offset: number, _length: number, line: number): void {
    if (++depth <= maxDepth) return;
    throw new TablewrightError(`${path}:${line + 1}: it is nested more than ${maxDepth} levels deep.`, {
      hint: "No key of the config needs that. Check that it is the file you meant.",
    });
  }
  const close = (): void => void depth--;
  visit(text, { onObjectBegin: open, onArrayBegin: open, onObjectEnd: close, onArrayEnd: close }, options);
}

function refuseRepeatedKeys(text: string, path: string): void {
  const open: Set<string>[] = [];
  const visitor = {
    onObjectBegin: (): void => void open.push(new Set()),
    onObjectEnd: (): void => void open.pop(),
    onObjectProperty(key: string, _offset: number, _length: number, line: number): void {
      if (open.at(-1)?.has(key)) {
        throw new TablewrightError(`${path}:${line + 1}: the key ${JSON.stringify(key)} is given twice.`, {
          hint: "Merge the two entries.",
        });
      }
      open.at(-1)?.add(key);
    },
  };
  visit(text, visitor, options);
}

/** JSON with comments and trailing commas. An error gives a position and no text, which could hold a password. */
export function parseLooseJson(text: string, path: string, more?: ParseOptions): unknown {
  refuseDeepNesting(text, path);
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { ...options, ...more });
  const [error] = errors;
  if (error) {
    const lines = text.slice(0, error.offset).split("\n");
    const problem = printParseErrorCode(error.error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    const place = `${path}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`;
    throw new TablewrightError(`${place}: not valid JSON (${problem}).`, {
      hint: "Keys and strings need straight double quotes, and a backslash is written \\\\.",
    });
  }
  return value;
}

/** The same, where no key may be given twice. */
export function parseJson(text: string, path: string): unknown {
  const value = parseLooseJson(text, path);
  refuseRepeatedKeys(text, path);
  return value;
}
