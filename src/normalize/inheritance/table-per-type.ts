import { isSameSet } from "../../collections/sets.js";
import { configError, pathTo } from "../config-error.js";
import { configuredName } from "../names/claim.js";
import type { TablePerTypeConfig } from "../options.js";
import type { References } from "../relations/find-references.js";
import type { Reference, Union } from "../relations/reference.js";
import type { MappedTable } from "../tables/mapped-table.js";
import type { TableIndex } from "../tables/table-index.js";

function referenceToBase(
  subtype: MappedTable,
  base: MappedTable,
  references: References,
  path: string,
): Reference {
  const found = references
    .from(subtype)
    .find(
      ({ principal, columns, targetColumns, polymorphic }) =>
        principal === base &&
        !polymorphic &&
        isSameSet(columns, subtype.key) &&
        isSameSet(targetColumns, base.key),
    );
  if (found) return found;
  throw configError(
    path,
    `the key of ${subtype.id} is not a foreign key to the key of ${base.id}.`,
    "List a subtype under its direct base. If the database declares no such key, add it under relations.references.",
  );
}

/** One level of a hierarchy, as the accessor from the base to its subtypes. */
export function tablePerType(
  base: MappedTable,
  config: TablePerTypeConfig,
  path: string,
  { index, references }: { readonly index: TableIndex; readonly references: References },
): Union {
  const toBase = config.subtypes.flatMap((name, position) => {
    const at = pathTo(path, "subtypes", position);
    const subtype = index.named(name, at);
    return subtype?.selected ? referenceToBase(subtype, base, references, at) : [];
  });
  return {
    table: base,
    over: "subtypes",
    columns: [],
    references: toBase,
    name: configuredName(config.name, path, "name"),
  };
}

/** The reference from each subtype to its base. Refuses a second base, and a circle. */
export function basesOf(levels: ReadonlyMap<Union, string>): Map<MappedTable, Reference> {
  const bases = new Map<MappedTable, Reference>();
  for (const [{ references }, path] of levels) {
    for (const reference of references) {
      const earlier = bases.get(reference.dependent);
      if (earlier) {
        const problem = `${reference.dependent.id} is already a subtype of ${earlier.principal.id}.`;
        throw configError(path, problem, "List each subtype once, under its direct base.");
      }
      bases.set(reference.dependent, reference);
    }
  }
  // Each table is walked once: a walk ends at a root or where an earlier walk has been.
  const walks = new Map<MappedTable, Union>();
  for (const [level, path] of levels) {
    let table: MappedTable | undefined = level.table;
    for (; table && !walks.has(table); table = bases.get(table)?.principal) walks.set(table, level);
    if (table && walks.get(table) === level) {
      throw configError(path, `${table.id} would be a subtype of itself.`, "Remove one level of the circle.");
    }
  }
  return bases;
}
