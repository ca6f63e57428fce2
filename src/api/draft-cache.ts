import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { once } from "../collections/memoize.js";
import type { GeneratedFile } from "../sync/generated-file.js";
import { importsOnDisk } from "../sync/imported-files.js";
import { printState, type JsonValue } from "../sync/manifest.js";
import type { Draft, DraftInputs } from "./draft.js";
import { largeSchema, printsPlainly } from "./run.js";

/** A draft without its texts and its model. */
interface Entry extends Pick<Draft, "warnings" | "counts" | "importsOfOnce"> {
  readonly key: string;
  readonly files: readonly Omit<GeneratedFile, "text">[];
}

export interface DraftCache {
  /** The last run's draft, if all that it was made from is the same. `make` serves a text or the model on demand. */
  recall(make: () => Promise<Draft>): Draft | undefined;
  remember(draft: Draft): void;
}

function hashOf(value: unknown): string {
  return createHash("sha1").update(JSON.stringify(value)).digest("hex");
}

function hashOfInputs({ run: { settings, chosen }, options, scope }: DraftInputs): string {
  const { schemas, naming, types, tables, relations, inheritance } = settings;
  // Changes with each install and each build, which the version need not.
  const installation = statSync(new URL(import.meta.url)).ctimeMs;
  const selected = scope.tables.map(({ schema, name }) => [schema, name]);
  const config = [chosen.name, options, schemas, naming, types, tables, relations, inheritance];
  return hashOf([installation, config, scope.catalog, selected, scope.warnings]);
}

function pathFor(out: string): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return join(
    XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"),
    "tablewright",
    `${hashOf(out)}.json`,
  );
}

function readEntry(out: string): Entry | undefined {
  try {
    return JSON.parse(readFileSync(pathFor(out), "utf8")) as Entry;
  } catch {
    return undefined;
  }
}

function writeEntry(out: string, entry: Entry): void {
  try {
    const path = pathFor(out);
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    writeFileSync(`${path}.new`, JSON.stringify(entry));
    renameSync(`${path}.new`, path);
  } catch {
    // Without the cache the next run is only slower.
  }
}

function recalled(
  { files, importsOfOnce, warnings, counts }: Entry,
  state: JsonValue | undefined,
  make: () => Promise<Draft>,
): Draft {
  const draft = once(make);
  const textOf = async (index: number): Promise<string> => (await draft()).files[index]?.text() ?? "";
  return {
    files: files.map(({ path, mode, entity, inputs }, index) => ({
      path,
      mode,
      entity,
      inputs,
      text: () => textOf(index),
    })),
    importsOfOnce,
    state,
    warnings,
    counts,
    model: async () => (await draft()).model(),
  };
}

/**
 * Spares a large run the normalizer and the target when nothing has changed. The files on disk are still
 * checked. There is no cache for a run that code of the user's takes part in, since that may read anything.
 */
export function draftCache(inputs: DraftInputs): DraftCache | undefined {
  const { run, scope, folder } = inputs;
  const hasUserCode = !printsPlainly(run) || run.templates.newFiles.length > 0 || run.settings.hooks?.model;
  if (hasUserCode || scope.tables.length < largeSchema) return undefined;
  const fixed = once(() => hashOfInputs(inputs));
  const keyFor = (state: JsonValue | undefined): string => hashOf([fixed(), printState(state)]);
  return {
    recall(make) {
      const entry = folder.manifest && readEntry(folder.path);
      if (entry?.key !== keyFor(folder.state)) return undefined;
      const importsAreSame = Object.entries(entry.importsOfOnce).every(([path, imports]) =>
        isDeepStrictEqual(importsOnDisk(folder.path, path), imports),
      );
      return importsAreSame ? recalled(entry, folder.state, make) : undefined;
    },
    remember({ files, importsOfOnce, state, warnings, counts }) {
      const listed = files.map(({ path, mode, entity, inputs }) => ({ path, mode, entity, inputs }));
      writeEntry(folder.path, { key: keyFor(state), files: listed, importsOfOnce, warnings, counts });
    },
  };
}
