import type { ColumnSuggestion } from "./advice/column-settings.js";
import { configLines, indented, valueLines } from "./config-lines.js";
import type { Advice } from "./inspection.js";
import { printable } from "./printable.js";

/** What `init` finds in a database. */
export interface Suggestions {
  readonly prefix: string | undefined;
  readonly references: readonly Advice[];
  readonly columns: readonly ColumnSuggestion[];
}

type Filters = Readonly<Record<"schemas" | "include" | "exclude", readonly string[] | undefined>>;

function namingLines(prefix: string | undefined): string[] {
  if (prefix === undefined) return [];
  const reason = `// Nearly every table begins with ${JSON.stringify(prefix)}, which the classes can do without.`;
  return [reason, ...valueLines("naming: ", { stripPrefixes: [prefix] })];
}

function columnLines(suggestions: readonly ColumnSuggestion[]): string[] {
  const lines = suggestions.flatMap(({ reason, entries }) => [
    `// ${reason}`,
    ...entries.flatMap(([key, settings]) => valueLines(`${JSON.stringify(key)}: `, settings)),
  ]);
  return lines.length === 0 ? [] : ["columns: {", ...indented(lines), "},"];
}

/** The suggestions as lines of a config, each under its reason. A name from the database cannot end a comment. */
export function starterLines(
  { prefix, references, columns }: Suggestions,
  filters: Filters,
): Record<"filters" | "naming" | "columns" | "relations", string[]> {
  const given = Object.entries(filters).filter(([, globs]) => globs?.length);
  return {
    filters: given.flatMap(([key, globs]) => valueLines(`${key}: `, globs)).map(printable),
    naming: namingLines(prefix).map(printable),
    columns: columnLines(columns).map(printable),
    relations: configLines(references).map(printable),
  };
}
