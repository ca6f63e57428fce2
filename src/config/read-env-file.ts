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

interface EnvFile {
  readonly names: readonly string[];
  readonly valueOf: (name: string) => string | undefined;
}

function openEnvFile(path: string, isNamed: boolean): EnvFile {
  const text = readTextFile(path, { what: "environment file", maxBytes: mebibyte, isLossy: true });
  const variables = new Map(Object.entries(parse(text)));

  function valueOf(variable: string, waiting: readonly string[] = []): string | undefined {
    refuseBareHash(text, path, variable);
    const raw = variables.get(variable);
    if (raw?.includes("\ufffd")) refuseUndecoded(text, path, variable);
    return raw?.replace(/\$\{(\w+)\}/g, (_, other: string) => {
      const chain = [...waiting, variable];
      const inFile = (): string | undefined => (chain.includes(other) ? undefined : valueOf(other, chain));
      const value = isNamed ? (inFile() ?? process.env[other]) : (process.env[other] ?? inFile());
      if (value !== undefined) return value;
      throw new TablewrightError(`${path}: ${variable} uses \${${other}}, which is not set.`, {
        hint: "Set it in that file or in the environment.",
      });
    });
  }
  return { names: [...variables.keys()], valueOf };
}

/**
 * One variable of a `.env` file, with each `${OTHER}` in it filled from the environment or the same file.
 * A file that the user has named comes before the environment.
 */
export function readEnvFile(path: string, name: string, { isNamed = false } = {}): string | undefined {
  return openEnvFile(path, isNamed).valueOf(name);
}

/** The variables of a file that the user has named, less those that cannot be read, which may be other programs'. */
export function readVariables(path: string): Record<string, string | undefined> {
  const { names, valueOf } = openEnvFile(path, true);
  const entries = names.flatMap((name) => {
    try {
      return [[name, valueOf(name)] as const];
    } catch (error) {
      if (error instanceof TablewrightError && name !== "DATABASE_URL") return [];
      throw error;
    }
  });
  return Object.fromEntries(entries);
}
