import {
  isJsonObject,
  manifestVersion,
  unpackText,
  type FileRecord,
  type JsonValue,
  type Manifest,
} from "./manifest.js";

// The layout is Prettier's, so that a project's `prettier --check` passes. Prettier leaves a broken object broken,
// and puts an array on one line if it fits. So the long arrays here are all wider than any usual line.
const lineWidth = 80;
const widestLine = 120;

function printJson(value: JsonValue, indent: string, step: string, column: number): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = indent + step;
  const block = (open: string, lines: readonly string[], close: string): string =>
    lines.length === 0 ? open + close : `${open}\n${inner}${lines.join(`,\n${inner}`)}\n${indent}${close}`;
  if (!isJsonObject(value)) {
    const items = value.map((item) => printJson(item, inner, step, inner.length));
    const line = `[${items.join(", ")}]`;
    return column + line.length < lineWidth ? line : block("[", items, "]");
  }
  // The settings come first, where they can be read without the rest.
  const keys = indent === "" ? Object.keys(value) : Object.keys(value).sort();
  const entries = keys.flatMap((key) => {
    const [child, start] = [value[key], `${JSON.stringify(key)}: `];
    return child === undefined ? [] : start + printJson(child, inner, step, inner.length + start.length);
  });
  return block("{", entries, "}");
}

/** The same text for the same content, whatever the order of its keys. */
export function canonicalJson(value: JsonValue | undefined): string | undefined {
  return value === undefined ? undefined : printJson(value, " ", "", 0);
}

/** Whether the file may list every table, as `index.ts` does, and so changes on every branch that adds one. */
export function isShared(path: string, entity: string | undefined): boolean {
  return entity === undefined && !path.startsWith("support/");
}

const isLong = (items: readonly string[]): boolean => JSON.stringify(items).length > widestLine;

/** A shared file is recorded line by line and with no hash of the whole, so that git merges the record as it does the file. */
function recordJson(path: string, record: FileRecord): JsonValue {
  const text = isShared(path, record.entity) ? unpackText(record) : undefined;
  const lines = text?.split("\n").map((line) => Buffer.from(line).toString("base64")) ?? [];
  const inputs = record.inputs?.split(" ") ?? [];
  return {
    ...record,
    ...(isLong(inputs) && { inputs }),
    ...(isLong(lines) && { hash: undefined, text: undefined, lines }),
  } as JsonValue;
}

/** `step` is one level of indentation. */
export function printManifest({ settings, files, state, absent }: Manifest, step = "  "): string {
  const records = Object.fromEntries([...files].map(([path, record]) => [path, recordJson(path, record)]));
  const json = {
    version: manifestVersion,
    settings: { ...settings },
    files: records,
    state,
    absent,
  } as JsonValue;
  return `${printJson(json, "", step, 0)}\n`;
}
