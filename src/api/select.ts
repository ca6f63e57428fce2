import type { Catalog } from "../catalog/catalog.js";
import { tableId } from "../catalog/table-id.js";
import type { QualifiedName, Table } from "../catalog/table.js";
import type { Config } from "../config/config.js";
import type { EditionDefaults } from "../config/editions.js";
import { didYouMean } from "../diagnostics/did-you-mean.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { warning, type Warning } from "../diagnostics/warning.js";
import { isBookkeeping, mayBePlatformSchema, platformsOf } from "../normalize/tables/tool-tables.js";
import { matchGlob } from "../words/glob.js";

/** The tables of a run, and a catalog that has them all. */
export interface Selection {
  readonly catalog: Catalog;
  readonly tables: readonly Table[];
  readonly warnings: readonly Warning[];
}

function listed(names: readonly string[]): string {
  const shown = names.slice(0, 20).join(", ");
  return names.length > 20 ? `${shown} and ${names.length - 20} more` : shown || "none";
}

function namesOf({ schema, name }: QualifiedName): string[] {
  return [name, `${schema}.${name}`];
}

export function selectSchemas(globs: readonly string[], visible: readonly string[]): string[] {
  const selected = globs.flatMap((glob) => {
    const schemas = matchGlob(glob, visible, (name) => [name]);
    if (schemas.length > 0) return schemas;
    throw new TablewrightError(`No schema matches "${glob}".`, {
      hint: `${didYouMean(glob, visible) ?? ""} The login can see these schemas: ${listed(visible)}.`.trim(),
    });
  });
  return [...new Set(selected)];
}

function included(glob: string, { tables, schemas }: Catalog): Table[] {
  const matches = matchGlob(glob, tables, namesOf);
  if (matches.length > 0) return matches;
  const advice =
    didYouMean(glob, tables.flatMap(namesOf)) ?? `The tables are ${listed(tables.map(({ name }) => name))}.`;
  throw new TablewrightError(`No table matches the include filter "${glob}".`, {
    hint: `${advice} The login can see these schemas: ${listed(schemas)}.`,
  });
}

/** Without `defaults`, as for a snapshot, nothing is left out but by a filter. */
interface Filters extends Pick<Config, "schemas" | "include" | "exclude" | "relations"> {
  readonly defaults?: EditionDefaults;
}

/** Whether one of the tables has a foreign key to a table, declared or in the config. */
function pointedAtBy(tables: readonly Table[], { relations }: Filters): (table: QualifiedName) => boolean {
  const qualified = ({ schema, name }: QualifiedName): string => `${schema}.${name}`;
  const targets = new Set([
    ...tables.flatMap(({ foreignKeys }) => foreignKeys.map(({ target }) => qualified(target))),
    ...(relations?.references ?? []).map(({ target }) => target),
  ]);
  return (table) => targets.has(qualified(table));
}

/**
 * The catalog with the platforms' schemas that its tables point into, where the schema filter passed them over.
 * Without them, the tables that hold those foreign keys could not be described to the ORM's migrations.
 */
export async function withPlatformSchemas(
  catalog: Catalog,
  { defaults, schemas, relations }: Filters,
  read: (schemas: readonly string[]) => Promise<Catalog>,
): Promise<Catalog> {
  if (!defaults?.leavesOutToolTables || !schemas?.length) return catalog;
  const present = new Set(catalog.tables.map(({ schema }) => schema));
  const targets = new Set([
    ...catalog.tables.flatMap(({ foreignKeys }) => foreignKeys.map(({ target }) => target.schema)),
    ...(relations?.references ?? []).map(({ target }) => target.split(".")[0]),
  ]);
  const missing = catalog.schemas.filter(
    (schema) => targets.has(schema) && !present.has(schema) && mayBePlatformSchema(schema),
  );
  if (missing.length === 0) return catalog;
  const wider = await read([...selectSchemas(schemas, catalog.schemas), ...missing]);
  const platforms = platformsOf(wider);
  if (!missing.some((schema) => platforms.has(schema))) return catalog;
  const tables = wider.tables.filter(({ schema }) => present.has(schema) || platforms.has(schema));
  return { ...wider, tables, warnings: catalog.warnings };
}

/** Those of the chosen tables that belong to a tool or a platform, and that nothing asks for. */
function toolTables(catalog: Catalog, chosen: readonly Table[], filters: Filters): Table[] {
  const platforms = platformsOf(catalog);
  const isOfTool = (table: Table): boolean => platforms.has(table.schema) || isBookkeeping(table);
  // A glob asks for them only if it is aimed at them, as `auth.*` is and `*` is not.
  const askedFor = new Set(
    (filters.include ?? [])
      .filter((glob) => glob !== "*")
      .map((glob) => included(glob, catalog))
      .filter((matches) => matches.every(isOfTool))
      .flat(),
  );
  const schemasAskedFor = (filters.schemas ?? [])
    .map((glob) => selectSchemas([glob], catalog.schemas))
    .filter((matches) => matches.every((schema) => platforms.has(schema)))
    .flat();
  return chosen.filter(
    (table) => isOfTool(table) && !askedFor.has(table) && !schemasAskedFor.includes(table.schema),
  );
}

function leftOutWarnings(catalog: Catalog, leftOut: readonly Table[], chosen: ReadonlySet<Table>): Warning[] {
  const platforms = platformsOf(catalog);
  const idsOf = (tables: readonly Table[]): string[] => tables.map((table) => tableId(catalog, table));
  const schemas = [...new Set(leftOut.map(({ schema }) => schema))].filter((schema) => platforms.has(schema));
  const bookkeeping = idsOf(leftOut.filter(({ schema }) => !platforms.has(schema)));
  const bringBack = (glob: string): string => `include: ["*", ${JSON.stringify(glob)}]`;
  const warnings: Warning[] = [];
  if (bookkeeping[0] !== undefined) {
    const message = `Left out as the records of a migration tool. To bring one back, set ${bringBack(bookkeeping[0])}.`;
    warnings.push(warning("bookkeeping-tables-left-out", bookkeeping.join(", "), message));
  }
  if (schemas.length > 0) {
    const owners = [...new Set(schemas.map((schema) => platforms.get(schema)))].join(" and ");
    const kept = idsOf([...chosen].filter(({ schema }) => schemas.includes(schema)));
    const save = kept.length > 0 ? `, except ${listed(kept)}, which migrations never touch` : "";
    const message = `Left out as belonging to ${owners}${save}. To bring one back, set ${bringBack(`${schemas[0]}.*`)}.`;
    warnings.push(warning("platform-schemas-left-out", schemas.join(", "), message));
  }
  return warnings;
}

/**
 * The tables that pass the filters. A selection with no table in it is an error. A folder keeps a table of a tool
 * that `wasGenerated` in it.
 */
export function selectTables(
  catalog: Catalog,
  filters: Filters,
  wasGenerated: (table: Table) => boolean = () => false,
): Selection {
  const { include = [], exclude = [] } = filters;
  if (catalog.tables.length === 0) {
    throw new TablewrightError("No table or view was found.", {
      hint: `Check the database, the schema filter and the login's rights. It can see these schemas: ${listed(catalog.schemas)}.`,
    });
  }
  const chosen = new Set(
    include.length > 0 ? include.flatMap((glob) => included(glob, catalog)) : catalog.tables,
  );
  const warnings: Warning[] = [];
  for (const glob of exclude) {
    const matches = matchGlob(glob, catalog.tables, namesOf);
    if (matches.length === 0)
      warnings.push(warning("unused-exclude", glob, "No table matches this exclude filter."));
    for (const table of matches) chosen.delete(table);
  }
  if (chosen.size === 0) {
    throw new TablewrightError(
      `No table is left after the exclude filter ${listed(exclude.map((glob) => `"${glob}"`))}.`,
      {
        hint: "Exclude less, or include more.",
      },
    );
  }
  if (filters.defaults?.leavesOutToolTables) {
    const unasked = toolTables(catalog, [...chosen], filters).filter((table) => !wasGenerated(table));
    for (const table of unasked) chosen.delete(table);
    if (chosen.size === 0) {
      throw new TablewrightError(
        `The only tables are those of migration tools or platforms: ${listed(unasked.map(({ name }) => name))}.`,
        {
          hint: "Check the database and whether its migrations have run, or name one of them with --include.",
        },
      );
    }
    // Only the user's own tables count, or each run would follow the platform's keys one step further.
    const platforms = platformsOf(catalog);
    const own = [...chosen].filter(({ schema }) => !platforms.has(schema));
    const isPointedAt = pointedAtBy(own, filters);
    for (const table of unasked.filter(isPointedAt)) chosen.add(table);
    const leftOut = unasked.filter((table) => !chosen.has(table));
    warnings.push(...leftOutWarnings(catalog, leftOut, chosen));
  }
  return { catalog, tables: catalog.tables.filter((table) => chosen.has(table)), warnings };
}
