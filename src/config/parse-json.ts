import { parse, printParseErrorCode, visit, type ParseError } from "jsonc-parser";
import { TablewrightError } from "../diagnostics/tablewright-error.js";

const options = { allowTrailingComma: true };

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
export function parseJson(text: string, path: string): unknown {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, options);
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
  refuseRepeatedKeys(text, path);
  return value;
}
