import { parse } from "dotenv";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { mebibyte, readTextFile } from "../files/read-text-file.js";

/** An unquoted value ends at `#`, which would silently cut a password short. */
function refuseBareHash(text: string, path: string, name: string): void {
  const bareHash = new RegExp(String.raw`^\s*(export\s+)?${name}\s*=\s*[^\s"'\x60#]([^#]*[^\s#])?#`);
  const line = text.split("\n").findIndex((candidate) => bareHash.test(candidate));
  if (line === -1) return;
  throw new TablewrightError(`${path}:${line + 1}: ${name} has a # outside quotes, which starts a comment.`, {
    hint: "Put the value in quotes.",
  });
}

/** Other programs' values may be in any code page, but a guess at this one could send a wrong password. */
function refuseUndecoded(text: string, path: string, name: string): never {
  const assignment = new RegExp(String.raw`^\s*(export\s+)?${name}\s*[=:]`);
  const line = text.split("\n").findLastIndex((candidate) => assignment.test(candidate));
  throw new TablewrightError(`${path}:${line + 1}: the value of ${name} is not valid UTF-8.`, {
    hint: "Save the file as UTF-8.",
  });
}

/** One variable of a `.env` file, with each `${OTHER}` in it filled from the environment or the same file. */
export function readEnvFile(path: string, name: string): string | undefined {
  const text = readTextFile(path, { what: "environment file", maxBytes: mebibyte, isLossy: true });
  const variables = new Map(Object.entries(parse(text)));

  function valueOf(variable: string, waiting: readonly string[]): string | undefined {
    refuseBareHash(text, path, variable);
    const raw = variables.get(variable);
    if (raw?.includes("\ufffd")) refuseUndecoded(text, path, variable);
    return raw?.replace(/\$\{(\w+)\}/g, (_, other: string) => {
      const chain = [...waiting, variable];
      const value = process.env[other] ?? (chain.includes(other) ? undefined : valueOf(other, chain));
      if (value !== undefined) return value;
      throw new TablewrightError(`${path}: ${variable} uses \${${other}}, which is not set.`, {
        hint: "Set it in that file or in the environment.",
      });
    });
  }
  return valueOf(name, []);
}
