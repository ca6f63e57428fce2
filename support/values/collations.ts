// SQLite checks a foreign key by the collation of its target, but compares two columns by that of the left one.
// Where they differ, this gives the ORM's statements the collation of the target.

export interface CollatedColumn {
  readonly table: string;
  readonly column: string;
  readonly collation: string;
  /** Also where it is compared with a value, and not only with another column. */
  readonly withValues?: boolean;
}

const quoted = '(?:"(?:[^"]|"")+"|`(?:[^`]|``)+`)';
const path = `(?:${quoted}\\.)?${quoted}`;
const tables = new RegExp(`'[^']*'|\\b(?:from|join) +\\(? *(${quoted})(?: +(?:as +)?(${quoted}))?`, "gi");
const columns = new RegExp(`'[^']*'|(?:(${quoted})\\.)?(${quoted})`, "g");

// What stands before or after a column that is compared with another, and after one that is compared with values.
const afterColumn = /["`] ?= ?$/;
const beforeColumn = /^(?: ?= ?["`]| in \(select )/i;
const beforeValues = new RegExp(`^(?: ?=| in\\b|(?:, ${path})*\\) in\\b)`, "i");

function unquoted(name: string): string {
  const quote = name.charAt(0);
  return name
    .slice(1, -1)
    .split(quote + quote)
    .join(quote);
}

/** A `SELECT` or `DELETE` with `COLLATE` after each of these columns where it is compared. */
export function withCollations(sql: string, collated: readonly CollatedColumn[]): string {
  if (!/^\s*(\/\*.*?\*\/\s*)?(select|delete)\b/is.test(sql)) return sql;
  const named = [...sql.matchAll(tables)].flatMap(([, table, alias = table]) =>
    collated.filter((one) => table && one.table === unquoted(table)).map((one) => ({ ...one, alias })),
  );
  if (named.length === 0) return sql;
  return sql.replace(columns, (whole, alias: string | undefined, column: string | undefined, at: number) => {
    const [before, after] = [sql.slice(Math.max(at - 4, 0), at), sql.slice(at + whole.length)];
    const found = named.find(
      (one) =>
        column !== undefined &&
        one.column === unquoted(column) &&
        (alias ?? one.alias) === one.alias &&
        (one.withValues ? beforeValues.test(after) : afterColumn.test(before) || beforeColumn.test(after)),
    );
    return found ? `${whole} COLLATE ${found.collation}` : whole;
  });
}
