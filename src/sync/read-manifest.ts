import { closeSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import { codeOf, messageOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { mebibyte, readTextFile } from "../files/read-text-file.js";
import { contentHash } from "./content-hash.js";
import { isSafePath, statsOf } from "./disk/paths.js";
import {
  isJsonObject,
  manifestName,
  manifestVersion,
  packText,
  type FileRecord,
  type FolderSettings,
  type JsonObject,
  type JsonValue,
  type Manifest,
} from "./manifest.js";

export const manifestKind = { what: "manifest", maxBytes: 256 * mebibyte };

/** A manifest that --force may set aside. One from a newer version is never set aside. */
export class DamagedManifestError extends TablewrightError {}

const forceAdvice =
  "Or run with --force, which starts a new manifest and saves each file that differs beside it as .orig.";

export function damagedManifest(path: string, problem: string, cause?: unknown): DamagedManifestError {
  return new DamagedManifestError(`The manifest ${path} is damaged: ${problem}`, {
    hint: `Restore it from version control. ${forceAdvice}`,
    cause,
  });
}

function parseJson(path: string): unknown {
  let text = "";
  try {
    text = readTextFile(path, manifestKind);
    return JSON.parse(text);
  } catch (cause) {
    if (/^<{7}( |$)/m.test(text)) {
      throw new DamagedManifestError(`The manifest ${path} has merge conflict markers.`, {
        hint:
          "Resolve them: take either side of the whole file, or keep both sides' entries, and run again. Edits are merged as usual. " +
          forceAdvice,
      });
    }
    if (!(cause instanceof TablewrightError)) throw damagedManifest(path, messageOf(cause), cause);
    throw new DamagedManifestError(cause.message, {
      hint: `Restore it from version control. ${forceAdvice}`,
      cause,
    });
  }
}

const isTextList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === "string");

/** A record that was written line by line, in the form of any other. */
function joined(json: unknown): unknown {
  if (!isJsonObject(json)) return json;
  const { lines, inputs, ...rest } = json;
  const record = { ...rest, inputs: isTextList(inputs) ? inputs.join(" ") : inputs };
  if (!isTextList(lines)) return record;
  const text = lines.map((line) => Buffer.from(line, "base64").toString()).join("\n");
  return { ...record, hash: contentHash(text), text: packText(text) };
}

function isFileRecord(value: unknown): value is FileRecord {
  if (!isJsonObject(value) || typeof value.hash !== "string") return false;
  const texts = [
    value.inputs,
    value.entity,
    value.generatedAs,
    value.facts,
    value.constraints,
    value.waitsFor,
    value.text,
  ];
  return (
    texts.every((text) => text === undefined || typeof text === "string") && (value.kept ?? true) === true
  );
}

/** Format 1 is older than editions. */
const settingsOfVersion1: FolderSettings = { edition: 1 };

/** Format 1 has a plain list of each schema's tables. */
function migrateState(state: JsonObject): JsonObject {
  if (!isJsonObject(state.tables)) return state;
  const schemas = Object.entries(state.tables).map(([schema, list]) => [
    schema,
    isTextList(list) ? Object.fromEntries(list.map((name) => [name, { covered: true }])) : list,
  ]);
  return { ...state, tables: Object.fromEntries(schemas) as JsonObject };
}

function migrate(json: JsonObject): JsonObject {
  if (json.version !== 1) return json;
  const state: JsonObject = isJsonObject(json.state) ? { state: migrateState(json.state) } : {};
  return { ...json, ...state, version: 2, settings: { ...settingsOfVersion1 } };
}

function choicesOf(read: (key: string) => unknown): Omit<FolderSettings, "edition"> {
  const keys = ["target", "style", "templates", "importExtension", "origin", "dataSource", "timeZone"];
  const entries = keys.map((key) => [key, read(key)] as const);
  return Object.fromEntries(entries.filter(([, value]) => typeof value === "string"));
}

function readSettings(path: string, json: JsonValue | undefined): FolderSettings {
  const { edition, ...rest } = isJsonObject(json) ? json : {};
  if (typeof edition !== "number" || !Number.isInteger(edition) || edition < 1)
    throw damagedManifest(path, "it has no valid edition.");
  return { edition, ...choicesOf((key) => rest[key]) };
}

/** What can still be told from a damaged manifest. Of the two sides of a merge conflict, the older edition. */
export function salvageSettings(text: string): FolderSettings | undefined {
  const stated = Array.from(text.matchAll(/"edition":\s*([1-9]\d*)\b/g), ([, edition]) => Number(edition));
  if (stated.length === 0) return /"version":\s*1\b/.test(text) ? settingsOfVersion1 : undefined;
  const [head = ""] = text.split('"files":');
  const choices = choicesOf((key) => {
    const literal = new RegExp(`"${key}":\\s*("(?:[^"\\\\\\p{Cc}]|\\\\["\\\\])*")`, "u").exec(head)?.[1];
    return literal && JSON.parse(literal);
  });
  return { edition: Math.min(...stated), ...choices };
}

/** The settings at the start of a folder's manifest, which are needed before the folder is opened. */
export function peekSettings(folder: string): FolderSettings | undefined {
  const path = join(folder, manifestName);
  const start = Buffer.alloc(8192);
  try {
    if (!statsOf(path)?.isFile()) return undefined;
    const descriptor = openSync(path, "r");
    try {
      return salvageSettings(start.toString("utf8", 0, readSync(descriptor, start)));
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    // Opening the folder reports it.
    if (codeOf(error) === undefined) throw error;
    return undefined;
  }
}

export function readManifest(path: string): Manifest {
  const parsed = parseJson(path);
  if (!isJsonObject(parsed)) throw damagedManifest(path, "it is not a JSON object.");
  const json = migrate(parsed);
  if (typeof json.version === "number" && json.version > manifestVersion) {
    throw new TablewrightError(
      `The manifest ${path} has format version ${json.version}, from a newer Tablewright. ` +
        `This one reads up to version ${manifestVersion}.`,
      { hint: "Upgrade Tablewright to the version that the rest of the project uses." },
    );
  }
  if (json.version !== manifestVersion) throw damagedManifest(path, "it has no valid format version.");
  if (!isJsonObject(json.files)) throw damagedManifest(path, "it has no list of files.");
  const files = new Map<string, FileRecord>();
  for (const [file, written] of Object.entries<unknown>(json.files)) {
    const record = joined(written);
    const name = JSON.stringify(file);
    if (!isSafePath(file)) throw damagedManifest(path, `${name} is not a path inside the output folder.`);
    if (!isFileRecord(record)) throw damagedManifest(path, `the record of ${name} is not valid.`);
    files.set(file, record);
  }
  const state: JsonValue | undefined = json.state;
  return { settings: readSettings(path, json.settings), files, state, absent: json.absent };
}
