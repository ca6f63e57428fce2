import { createHash } from "node:crypto";
import { posix } from "node:path";
import { groupBy } from "../collections/maps.js";
import { once } from "../collections/memoize.js";
import { isTypeScript, type GeneratedFile } from "../sync/generated-file.js";
import { withoutExtension } from "../sync/imported-files.js";
import type { FileRecord } from "../sync/manifest.js";
import { isShared } from "../sync/print-manifest.js";

// A folder with moved files needs this on every run, so it loads no parser.

interface Placed {
  readonly path: string;
  readonly entity?: string | undefined;
  readonly generatedAs?: string | undefined;
}

/** The paths of each entity's files. That of its class comes first, since that of its mapping adds to the name. */
export function pathsByEntity(files: readonly Placed[]): Map<string, string[]> {
  const lengthOf = ({ path, generatedAs }: Placed): number => (generatedAs ?? path).length;
  const ofEntities = files
    .filter(({ entity }) => entity !== undefined)
    .sort((a, b) => lengthOf(a) - lengthOf(b));
  const groups = groupBy(ofEntities, ({ entity }) => entity ?? "");
  return new Map([...groups].map(([entity, own]) => [entity, own.map(({ path }) => path)]));
}

export function recordsByEntity(records: ReadonlyMap<string, FileRecord>): Map<string, string[]> {
  return pathsByEntity([...records].flatMap(([path, record]) => (record.kept ? [] : { path, ...record })));
}

/** How the file at `from` imports `target`, with the extension that `model` has. */
export function specifierFor(from: string, target: string, model: string): string {
  // Deep enough for any `..` that the target starts with.
  const root = "/\0".repeat(target.split("/").length);
  const relative = posix.relative(posix.join(root, posix.dirname(from)), posix.join(root, target));
  const path = /^\.\.(\/|$)/.test(relative) ? relative : `./${relative}`;
  return path + model.slice(withoutExtension(model).length);
}

/** What a relative specifier leads to from a file, as a path from the output folder without an extension. */
export function importTarget(from: string, specifier: string): string {
  return withoutExtension(posix.join(posix.dirname(from), specifier));
}

export function withoutExtensions(moves: Iterable<readonly [string, string]>): Map<string, string> {
  return new Map([...moves].map(([from, to]) => [withoutExtension(from), withoutExtension(to)]));
}

// Text from the database never starts a line of generated code.
const relativeImport = /^((?:import |(?:import|export|\})[^\n"'`]* from )["'])(\.\.?\/[^"'\n]+)/gm;

/** The files at their places, given by their generated paths, and importing each other from there. */
export function placeFiles(
  files: readonly GeneratedFile[],
  places: ReadonlyMap<string, string>,
): readonly GeneratedFile[] {
  if (places.size === 0) return files;
  const targets = withoutExtensions(places);
  return files.map((file) => {
    const path = places.get(file.path) ?? file.path;
    if (!isTypeScript(file)) return file;
    const text = once(async () =>
      (await file.text()).replace(relativeImport, (_, start: string, specifier: string) => {
        const target = importTarget(file.path, specifier);
        const isMoved = path !== file.path || targets.has(target);
        return start + (isMoved ? specifierFor(path, targets.get(target) ?? target, specifier) : specifier);
      }),
    );
    const imported =
      isShared(file.path, file.entity) || !file.imports ? [...targets.keys()].sort() : file.imports;
    const moves = [withoutExtension(file.path), ...imported].flatMap((name) => targets.get(name) ?? []);
    const hash = createHash("sha1").update(moves.join("\n")).digest("base64url").slice(0, 8);
    const inputs = file.inputs !== undefined && moves.length > 0 ? hash + file.inputs : file.inputs;
    return { ...file, path, text, inputs, generatedAs: path === file.path ? undefined : file.path };
  });
}

/** Where the last run had the files that the user had moved, by their generated paths. */
export function recordedPlaces(records: ReadonlyMap<string, FileRecord> = new Map()): Map<string, string> {
  // One that waits for its table is no place for the file of another.
  const moved = [...records].filter(([, { waitsFor }]) => waitsFor === undefined);
  return new Map(
    moved.flatMap(([path, { generatedAs }]) => (generatedAs ? [[generatedAs, path] as const] : [])),
  );
}

/**
 * Where a file goes that the user keeps at `at`, when its generated path changes. The user's folder stays unless
 * the config names another, and so does the user's name unless the config renames the file itself.
 */
export function nextPlace(at: string, before: string, after: string, isClassRenamed: boolean): string {
  if (before === after) return at;
  const { basename, dirname, join } = posix;
  const keepsName = isClassRenamed && basename(at) !== basename(before);
  return join(dirname(dirname(before) === dirname(after) ? at : after), basename(keepsName ? at : after));
}
