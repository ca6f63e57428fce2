import picomatch from "picomatch";
import type { Catalog } from "../catalog/catalog.js";
import type { Table } from "../catalog/table.js";
import type { Config } from "../config/config.js";
import { didYouMean } from "../diagnostics/did-you-mean.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { warning, type Warning } from "../diagnostics/warning.js";

/**
 * The items that have a name which the glob matches. Case counts only where some name matches with it, and
 * a name that is spelled out matches whatever signs it holds.
 */
export function matchGlob<Item>(
  glob: string,
  items: readonly Item[],
  namesOf: (item: Item) => readonly string[],
): Item[] {
  const matching = (test: (name: string) => boolean): Item[] =>
    items.filter((item) => namesOf(item).some(test));
  const spelledOut = matching((name) => name === glob);
  if (spelledOut.length > 0) return spelledOut;
  // Names are not paths: `*` crosses slashes and takes a leading dot.
  const withCase = (nocase: boolean): Item[] => {
    const isMatch = picomatch(glob, { bash: true, dot: true, nonegate: true, windows: false, nocase });
    return matching((name) => isMatch(name));
  };
  const exact = withCase(false);
  return exact.length > 0 ? exact : withCase(true);
}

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

function namesOf({ schema, name }: Table): string[] {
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

/** The tables that pass the filters. A selection with no table in it is an error. */
export function selectTables(
  catalog: Catalog,
  { include = [], exclude = [] }: Pick<Config, "include" | "exclude">,
): Selection {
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
  return { catalog, tables: catalog.tables.filter((table) => chosen.has(table)), warnings };
}
