import { z } from "zod";
import type { Catalog } from "../../catalog/catalog.js";
import { messageOf } from "../../diagnostics/message-of.js";
import { TablewrightError } from "../../diagnostics/tablewright-error.js";
import { readTextFile } from "../../files/read-text-file.js";
import type { ReadOptions } from "../catalog-reader.js";
import { catalogSchema } from "./catalog-schema.js";
import { findInconsistency } from "./find-inconsistency.js";
import { formatName, formatVersion, maxSnapshotBytes } from "./format.js";
import { fromFormat1 } from "./migrate.js";
import { narrowCatalog } from "./narrow-catalog.js";

const saveAgain = "Save it again with tablewright snapshot, or restore it from version control.";

function damaged(path: string, problem: string, hint: string = saveAgain): TablewrightError {
  return new TablewrightError(`The snapshot ${path} is damaged: ${problem}.`, { hint });
}

function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at !== -1 && at < position; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const conflict = text.search(/^<{7}/m);
    if (conflict !== -1) {
      throw new TablewrightError(
        `The snapshot ${path} has a merge conflict at line ${lineAt(text, conflict)}.`,
        {
          hint: "Save it again with tablewright snapshot, from a database that has the changes of both sides.",
        },
      );
    }
    // The parser's message quotes the file, which may be a settings file with a password in it.
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    if (!text.trimEnd().endsWith("}")) throw damaged(path, "it is cut short, or is not JSON");
    throw damaged(
      path,
      `it is not valid JSON${position ? ` at line ${lineAt(text, Number(position))}` : ""}`,
    );
  }
}

const envelope = z.looseObject({ format: z.literal(formatName), formatVersion: z.unknown().optional() });

function contentOf(json: unknown, path: string): { version: number; fields: unknown } {
  const content = envelope.safeParse(json).data;
  if (content === undefined) {
    throw new TablewrightError(`The file ${path} is not a Tablewright snapshot.`, {
      hint: "tablewright snapshot saves one. A config file goes after --config.",
    });
  }
  const version = content.formatVersion;
  if (typeof version === "number" && version > formatVersion) {
    throw new TablewrightError(
      `The snapshot ${path} has format version ${version}, and this Tablewright reads up to ${formatVersion}.`,
      { hint: "Upgrade Tablewright, or save the snapshot again with this version." },
    );
  }
  if (version !== 1 && version !== formatVersion) throw damaged(path, "formatVersion is not a known version");
  const fields = Object.entries(content).filter(([key]) => !Object.hasOwn(envelope.shape, key));
  return { version, fields: Object.fromEntries(fields) };
}

function validate(content: unknown, path: string): Catalog {
  const result = catalogSchema.safeParse(content);
  if (!result.success) {
    const [issue] = result.error.issues;
    const place = z.core.toDotPath(issue?.path ?? []) || "the top level";
    const mayBeNewer = issue?.code === "unrecognized_keys";
    const hint = mayBeNewer ? `If a newer Tablewright saved it, upgrade. ${saveAgain}` : saveAgain;
    throw damaged(path, `at ${place}: ${issue?.message}`, hint);
  }
  return result.data;
}

export function readSnapshot(path: string, { selectSchemas }: ReadOptions): Catalog {
  const json = parseJson(readTextFile(path, { what: "snapshot", maxBytes: maxSnapshotBytes }), path);
  const { version, fields } = contentOf(json, path);
  const saved = validate(fields, path);
  const catalog = version === 1 ? fromFormat1(saved) : saved;
  const inconsistency = findInconsistency(catalog);
  if (inconsistency !== undefined) throw damaged(path, inconsistency);
  if (selectSchemas === undefined) return catalog;
  return narrowCatalog(catalog, new Set(selectSchemas(catalog.schemas, catalog.defaultSchema)));
}
