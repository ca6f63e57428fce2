import type { Database } from "../catalog/catalog.js";
import type { Warning } from "../diagnostics/warning.js";
import { matchGlob } from "../words/glob.js";

/** A column also goes by its table and its schema, and the default schema may be left out. */
function namesOf(object: string, { defaultSchema }: Database): string[] {
  const lead = `${defaultSchema}.`;
  const spellings = object.startsWith(lead) ? [object, object.slice(lead.length)] : [object];
  return spellings.flatMap((name) =>
    name.split(".").map((_, index, parts) => parts.slice(0, index + 1).join(".")),
  );
}

/** Leaves out what the config's `silence` names: a code, a glob of objects, or `code:glob`. */
export function withoutSilenced<Note extends Warning>(
  notes: readonly Note[],
  silence: readonly string[] = [],
  database: Database,
): Note[] {
  const about = (glob: string, among: readonly Note[]): Note[] =>
    matchGlob(glob, among, ({ object }) => namesOf(object, database));
  const withCode = (code: string): Note[] => notes.filter((note) => note.code === code);
  const silenced = new Set(
    silence.flatMap((entry) => {
      const [, code = "", glob] = /^([a-z-]+):(.+)$/s.exec(entry) ?? [];
      return [...withCode(entry), ...about(entry, notes), ...(glob ? about(glob, withCode(code)) : [])];
    }),
  );
  return notes.filter((note) => !silenced.has(note));
}
