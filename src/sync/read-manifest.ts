import { messageOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { mebibyte, readTextFile } from "../files/read-text-file.js";
import { isSafePath } from "./disk/paths.js";
import {
  isJsonObject,
  manifestVersion,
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
          "Resolve them: keep one line for each file, from either side, and run again. Edits are merged as usual. " +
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

function isFileRecord(value: unknown): value is FileRecord {
  if (!isJsonObject(value) || typeof value.hash !== "string") return false;
  const texts = [value.inputs, value.entity, value.text];
  return (
    texts.every((text) => text === undefined || typeof text === "string") && (value.kept ?? true) === true
  );
}

/** Format 1 is older than editions. */
const settingsOfVersion1: FolderSettings = { edition: 1 };

function migrate(json: JsonObject): JsonObject {
  return json.version === 1 ? { ...json, version: 2, settings: { ...settingsOfVersion1 } } : json;
}

function readSettings(path: string, json: JsonValue | undefined): FolderSettings {
  const edition = isJsonObject(json) ? json.edition : undefined;
  if (typeof edition === "number" && Number.isInteger(edition) && edition > 0) return { edition };
  throw damagedManifest(path, "it has no valid edition.");
}

/** What can still be told from a damaged manifest. Of the two sides of a merge conflict, the older edition. */
export function salvageSettings(text: string): FolderSettings | undefined {
  const stated = Array.from(text.matchAll(/"edition":\s*([1-9]\d*)\b/g), ([, edition]) => Number(edition));
  if (stated.length > 0) return { edition: Math.min(...stated) };
  return /"version":\s*1\b/.test(text) ? settingsOfVersion1 : undefined;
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
  for (const [file, record] of Object.entries<unknown>(json.files)) {
    const name = JSON.stringify(file);
    if (!isSafePath(file)) throw damagedManifest(path, `${name} is not a path inside the output folder.`);
    if (!isFileRecord(record)) throw damagedManifest(path, `the record of ${name} is not valid.`);
    files.set(file, record);
  }
  const state: JsonValue | undefined = json.state;
  return { settings: readSettings(path, json.settings), files, state };
}
