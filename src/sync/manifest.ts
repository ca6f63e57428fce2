import { deflateRawSync, inflateRawSync } from "node:zlib";
import { mebibyte } from "../files/read-text-file.js";
import { contentHash, withoutEncoding } from "./content-hash.js";

// Files are small, and zlib's default buffers cost more to set up than the work does.
const smallBuffers = { level: 2, windowBits: 11, memLevel: 4, chunkSize: 1024 };

/** Generated text as the manifest holds it: short, and out of reach of a project-wide search and replace. */
export function packText(text: string): string {
  return deflateRawSync(withoutEncoding(text), smallBuffers).toString("base64");
}

/** The text that the record was made from, unless it has none or a damaged one. */
export function unpackText({ text: packed, hash }: FileRecord): string | undefined {
  try {
    const text = inflateRawSync(Buffer.from(packed ?? "", "base64"), {
      maxOutputLength: 256 * mebibyte,
    }).toString();
    return contentHash(text) === hash ? text : undefined;
  } catch {
    return undefined;
  }
}

export type JsonValue = string | number | boolean | null | readonly JsonValue[] | JsonObject;

export interface JsonObject {
  readonly [key: string]: JsonValue;
}

/** What the catalog said of a file's table. */
export interface TableFacts {
  /** A hash of all of it, which tells a change of the schema from one of the settings. */
  readonly facts?: string | undefined;
  /** A hash of each named constraint, with spaces between them. One that stays proves a rename. */
  readonly constraints?: string | undefined;
}

/** What was last generated for a file, whatever the user has made of it since. */
export interface FileRecord extends TableFacts {
  /** The `contentHash` of the generated text. */
  readonly hash: string;
  /** One hash, or several with spaces between them. */
  readonly inputs?: string | undefined;
  readonly entity?: string | undefined;
  /** The path that it would have, had the user not moved it. */
  readonly generatedAs?: string | undefined;
  /** No longer generated, but left in place because of its edits. */
  readonly kept?: true | undefined;
  /** The table whose return a kept record waits for, even if its file is deleted. */
  readonly waitsFor?: string | undefined;
  /** For TypeScript, the generated text as `packText` gives it: the base of the next merge. */
  readonly text?: string | undefined;
}

/** The ways of a folder that was written by hand. */
export interface Adoption {
  /** `adopted`: new classes follow those that are there. */
  readonly origin?: string | undefined;
  /** `own`: the application has one, and none is written. */
  readonly dataSource?: string | undefined;
  /** `local`: the time zone of new columns, unless the config gives one. */
  readonly timeZone?: string | undefined;
}

/** The choices that a folder keeps from run to run. Any that joins them is optional, so that the format stays. */
export interface FolderSettings extends Adoption {
  readonly edition: number;
  readonly target?: string | undefined;
  readonly style?: string | undefined;
  /** A path from the output folder. */
  readonly templates?: string | undefined;
  /** The ending of relative imports. Absent for `.js`. */
  readonly importExtension?: string | undefined;
}

export interface Manifest {
  readonly settings: FolderSettings;
  readonly files: ReadonlyMap<string, FileRecord>;
  readonly state: JsonValue | undefined;
  /** The user's names and edits for what the database no longer has. Outside `state`, where 0.2 overlooks them. */
  readonly absent?: JsonValue | undefined;
}

export const manifestName = ".tablewright.json";
export const manifestVersion = 2;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
