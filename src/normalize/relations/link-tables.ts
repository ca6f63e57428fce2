import { isFilledByDatabase, type Column } from "../../catalog/column.js";
import { isSameSet } from "../../collections/sets.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import { configError, pathTo } from "../config-error.js";
import { isNullable, isView, uniqueKeyWithin, type MappedTable } from "../tables/mapped-table.js";
import type { References } from "./find-references.js";
import type { Reference } from "./reference.js";

/** A table that joins two others. The side whose column comes first in the table is first. */
export interface Link {
  readonly table: MappedTable;
  readonly sides: readonly [Reference, Reference];
}

export interface ManyToMany extends Link {
  readonly hasEntity: boolean;
  readonly reason: string;
}

export interface LinkTables {
  readonly manyToMany: readonly ManyToMany[];
  /** Link entities whose sides are both unique. */
  readonly oneToOne: readonly Link[];
}

interface Candidate extends Link {
  readonly linkColumns: readonly string[];
  readonly otherColumns: readonly Column[];
  readonly nullableColumn: string | undefined;
}

/** The table as a link, or why it is none. An undeclared third key does not undo a declared link. */
function asCandidate(table: MappedTable, references: readonly Reference[]): Candidate | string {
  const declared = references.filter(({ origin }) => origin === "foreign-key");
  const sides = declared.length === 2 ? declared : references;
  const [one, other] = sides;
  if (!one || !other || sides.length > 2) return "it does not have exactly two foreign keys";
  if (sides.some((side) => side.polymorphic || side.constants?.length))
    return "one of its references has a condition";
  const shared = one.columns.find((column) => other.columns.includes(column));
  if (shared !== undefined) return `its two foreign keys share the column ${shared}`;
  const linkColumns = [...one.columns, ...other.columns];
  const first = table.table.columns.find(({ name }) => linkColumns.includes(name));
  return {
    table,
    sides: first && one.columns.includes(first.name) ? [one, other] : [other, one],
    linkColumns,
    otherColumns: table.table.columns.filter(({ name }) => !linkColumns.includes(name)),
    nullableColumn: linkColumns.find((column) => isNullable(table, column)),
  };
}

/** Why a many-to-many could not manage the rows, whatever the config says. */
function obstacle({ table, sides, linkColumns, otherColumns }: Candidate): string | undefined {
  const unique = sides.find((side) => side.oneToOne);
  if (unique) return `${unique.columns.join(", ")} is unique by itself`;
  const required = otherColumns.find((column) => !isFilledByDatabase(column));
  if (required) return `an insert needs a value for ${required.name}`;
  const computed = linkColumns.find((column) => table.columns.get(column)?.generated);
  return computed === undefined ? undefined : `${computed} is a generated column`;
}

/** Whether the catalog alone shows a many-to-many. */
function isProven({ table, linkColumns, otherColumns, nullableColumn }: Candidate): boolean {
  if (isView(table.table)) return false;
  // Beside other columns, a nullable key marks a row that has a life of its own, not a pair.
  return otherColumns.length === 0 || (nullableColumn === undefined && !!uniqueKeyWithin(table, linkColumns));
}

function isOneToOne({ table, sides, linkColumns, otherColumns, nullableColumn }: Candidate): boolean {
  if (nullableColumn !== undefined || !sides.every((side) => side.oneToOne)) return false;
  return isSameSet(table.key, linkColumns) || otherColumns.every(isFilledByDatabase);
}

function reasonFor({ table, linkColumns, otherColumns }: Candidate): string {
  const key = uniqueKeyWithin(table, linkColumns);
  const pairs = key ? `${key.description} covers ${key.columns.join(", ")}` : "no key forbids a pair twice";
  const others = otherColumns.map(({ name }) => name).join(", ");
  const rest = others === "" ? "it has no other column" : `the database can fill ${others}`;
  return `${table.id} has two foreign keys, ${pairs}, and ${rest}`;
}

function refusal(table: MappedTable, cause: string): Error {
  const problem = `${table.id} cannot be "${table.config.link}", because ${cause}.`;
  return configError(
    pathTo(table.path, "link"),
    problem,
    "Remove the entry: the table is an entity without it.",
  );
}

function manyToManyOf(link: Candidate, isReferenced: boolean, hasMoreKeys: boolean): ManyToMany | undefined {
  const { table, sides } = link;
  const choice = table.config.link;
  if (choice === "entity") return undefined;
  const cause = obstacle(link);
  if (choice === undefined && (cause !== undefined || isReferenced || !isProven(link))) return undefined;
  if (cause !== undefined) throw refusal(table, cause);
  if (choice === "many-to-many" && isReferenced) throw refusal(table, "another table references it");
  if (choice === "many-to-many" && hasMoreKeys) throw refusal(table, "it has a third reference");
  const hasEntity = choice === undefined ? link.otherColumns.length > 0 || hasMoreKeys : choice === "both";
  return { table, sides, hasEntity, reason: reasonFor(link) };
}

export function findLinkTables(
  tables: readonly MappedTable[],
  references: References,
  warnings: Warning[],
): LinkTables {
  const referenced = new Set(references.all.map(({ principal }) => principal.id));
  for (const { targetId } of references.unmapped) referenced.add(targetId);
  const incomplete = new Set(references.unmapped.map(({ dependent }) => dependent));
  const manyToMany: ManyToMany[] = [];
  const oneToOne: Link[] = [];
  for (const table of tables) {
    // It has a foreign key that gives no navigation, and a warning has said so.
    if (incomplete.has(table)) continue;
    const own = references.from(table);
    const link = asCandidate(table, own);
    if (typeof link === "string") {
      if (table.config.link !== undefined && table.config.link !== "entity") throw refusal(table, link);
      continue;
    }
    if (isOneToOne(link)) oneToOne.push(link);
    const found = manyToManyOf(link, referenced.has(table.id), own.length > 2);
    if (found) manyToMany.push(found);
    if (found && !found.hasEntity && link.nullableColumn !== undefined) {
      const message = `The many-to-many cannot show or remove a row in which it is null. To read such rows, set ${table.path}.link to "both".`;
      warnings.push(warning("nullable-link-column", `${table.id}.${link.nullableColumn}`, message));
    }
  }
  return { manyToMany, oneToOne };
}

/** The table that the config names at `path`, for a setting that needs its entity. */
export function requireEntity(table: MappedTable, hidden: ReadonlySet<MappedTable>, path: string): void {
  if (!hidden.has(table)) return;
  const hint = `Set ${table.path}.link to "both" or "entity" to give it one.`;
  throw configError(path, `${table.id} is a link table, which has no entity.`, hint);
}
