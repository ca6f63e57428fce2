import { existsSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Catalog } from "../catalog/catalog.js";
import { messageOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { firstBytes } from "../introspect/check-file.js";
import { formatName } from "../introspect/snapshot/format.js";
import { serializeSnapshot } from "../introspect/snapshot/serialize-snapshot.js";
import type { SourceOptions } from "./options.js";
import { readCatalog } from "./read-catalog.js";
import { selectTables } from "./select.js";
import { resolveSettings } from "./settings.js";

/** The catalog, with the tables that pass the filters. */
export async function introspect(options: SourceOptions): Promise<Catalog> {
  const settings = await resolveSettings(options);
  const catalog = await readCatalog(settings);
  return { ...catalog, tables: selectTables(catalog, settings).tables };
}

/** A slip of the hand could name the database itself, or package.json. */
function refuseOtherFile(path: string): void {
  if (!existsSync(path)) return;
  const start = statSync(path).isFile()
    ? firstBytes(path, 512).toString("latin1").replaceAll("\0", "")
    : undefined;
  if (start === "" || start?.includes(`"${formatName}"`)) return;
  throw new TablewrightError(`${path} exists and is not a snapshot.`, { hint: "Give --out another file." });
}

function replaceFile(path: string, text: string): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(temporary, text);
    renameSync(temporary, path);
  } catch (cause) {
    if (existsSync(temporary)) rmSync(temporary);
    throw new TablewrightError(`Cannot write the snapshot ${path}: ${messageOf(cause)}`, { cause });
  }
}

/** Saves the catalog in the file, and returns it. */
export async function snapshot(file: string, options: SourceOptions): Promise<Catalog> {
  const path = resolve(options.cwd ?? "", file);
  refuseOtherFile(path);
  const catalog = await introspect(options);
  replaceFile(path, serializeSnapshot(catalog));
  return catalog;
}
