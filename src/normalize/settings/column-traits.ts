import { canBeNull, type Column } from "../../catalog/column.js";
import { addTo } from "../../collections/maps.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import type { ColumnRole, Property } from "../../model/entity.js";
import type { OrmOptions } from "../../model/orm-options.js";
import { configError, pathTo } from "../config-error.js";
import type { MappedTable } from "../tables/mapped-table.js";
import { isDateTime, typeFamily } from "../types/type-family.js";
import type { ColumnEntry, EntryLookup } from "./column-entries.js";

/** What the config adds to a property. */
export type ColumnTraits = Pick<Property, "role" | "hidden" | "options">;

/** What the model does with a table. */
export interface TableUse {
  readonly isReadOnly: boolean;
  readonly isJoined: (table: MappedTable, column: string) => boolean;
  readonly discriminator: string | undefined;
}

interface MatchedColumn {
  readonly column: string;
  readonly entry: ColumnEntry;
}

/** Why a column of this type cannot have the role, if it cannot. */
export function roleObstacle(role: ColumnRole, column: Column): string | undefined {
  if (role === "computed") return undefined;
  if (column.generated || column.identity) return "the database generates it";
  const typed = `its type is ${column.type.raw || "not declared"}`;
  if (role === "version")
    return typeFamily(column.type) === "integer" ? undefined : `${typed}, not an integer`;
  if (!isDateTime(column.type)) return `${typed}, not a date with a time`;
  return role === "deleted" && !canBeNull(column)
    ? "it cannot be null, as it must be in a live row"
    : undefined;
}

/** Why the ORM must read and write the column as it is, if it must. */
function useObstacle(table: MappedTable, column: string, use: TableUse): string | undefined {
  if (table.key.includes(column)) return "it is part of the key";
  if (use.isJoined(table, column)) return "a foreign key joins by it";
  return column === use.discriminator ? "it is the discriminator" : undefined;
}

/** An entry that names the column is refused, and a glob passes over it. */
function passOver(
  table: MappedTable,
  { column, entry }: MatchedColumn,
  setting: "role" | "hidden",
  reason: string,
): Warning {
  const object = `${table.id}.${column}`;
  const wish = setting === "role" ? `have the role "${entry.settings.role}"` : "be hidden";
  if (entry.isExact)
    throw configError(
      pathTo(entry.path, setting),
      `${object} cannot ${wish}: ${reason}.`,
      "Remove the setting.",
    );
  const remedy = `Setting ${setting}: false for it ends this warning.`;
  return warning(
    "column-passed-over",
    object,
    `It matches ${entry.path}, but cannot ${wish}: ${reason}. ${remedy}`,
  );
}

/** An ORM takes one column for each role: the one that an entry names, else the only one of the last glob. */
function soleClaim(
  table: MappedTable,
  claims: readonly MatchedColumn[],
  warnings: Warning[],
): MatchedColumn | undefined {
  const exact = claims.filter(({ entry }) => entry.isExact);
  const lastRank = Math.max(...claims.map(({ entry }) => entry.rank));
  const strongest = exact.length > 0 ? exact : claims.filter(({ entry }) => entry.rank === lastRank);
  const winner = strongest.length === 1 ? strongest[0] : undefined;
  for (const claim of claims.filter((one) => one !== winner)) {
    const rival = strongest.find((one) => one !== claim)?.column;
    warnings.push(passOver(table, claim, "role", `${rival} is given it too, and a table can have only one`));
  }
  return winner;
}

/** The role, hiding and options of each column of the table that the config gives any. */
export function columnTraits(
  table: MappedTable,
  use: TableUse,
  entriesOf: EntryLookup,
  warnings: Warning[],
): Map<string, ColumnTraits> {
  const traits = new Map<string, ColumnTraits>();
  const give = (column: string, more: ColumnTraits): unknown =>
    traits.set(column, { ...traits.get(column), ...more });
  const claims = new Map<ColumnRole, MatchedColumn[]>();

  for (const [name, column] of table.columns) {
    const entries = entriesOf(table, name);
    if (entries.length === 0) continue;
    const inUse = useObstacle(table, name, use);

    const options = entries.reduce<OrmOptions>((all, { settings }) => ({ ...all, ...settings.options }), {});
    if (Object.keys(options).length > 0) give(name, { options });

    const hiding = entries.findLast(({ settings }) => settings.hidden !== undefined);
    if (hiding?.settings.hidden) {
      if (inUse) warnings.push(passOver(table, { column: name, entry: hiding }, "hidden", inUse));
      else give(name, { hidden: true });
    }

    const entry = entries.findLast(({ settings }) => settings.role !== undefined);
    const role = entry?.settings.role;
    // Views repeat the columns of their tables, so a warning for each would be noise.
    if (!entry || !role || (use.isReadOnly && !entry.isExact)) continue;
    const obstacle = use.isReadOnly ? "its entity is read-only" : (inUse ?? roleObstacle(role, column));
    if (obstacle) warnings.push(passOver(table, { column: name, entry }, "role", obstacle));
    else if (role === "computed") give(name, { role });
    else addTo(claims, role, { column: name, entry });
  }

  for (const [role, rivals] of claims) {
    const winner = soleClaim(table, rivals, warnings);
    if (winner) give(winner.column, { role });
  }
  return traits;
}
