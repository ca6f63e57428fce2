import type { Column } from "../../../src/catalog/column.js";
import type { Sql } from "../sql.js";
import { kindOf } from "./meaning.js";

interface Place {
  row: number;
  /** Differs between columns, so that one cannot stand in for another. */
  spread: number;
  labels: readonly (string | number)[] | undefined;
  isKey: boolean;
  avoidsSkippedHour?: boolean;
}

/** Two differ only in microseconds, one is in an hour that New York's clocks skip, and one in an hour that they repeat. */
const times = [
  "2024-03-10 02:30:00.123456",
  "2024-11-03 01:30:00.500100",
  "2024-11-03 01:30:00.500900",
  "2001-02-03 04:05:06",
];

const spelled: [RegExp, (number: number) => string][] = [
  [/^uuid$/, (number) => `00000000-0000-4000-8000-${String(number).padStart(12, "0")}`],
  [/^xml$/, (number) => `<a>${number}</a>`],
  [/^(inet4?|cidr)$/, (number) => `192.0.2.${number}`],
  [/^inet6$/, (number) => `2001:db8::${number}`],
  [/^macaddr/, (number) => `08:00:2b:01:02:${String(number % 100).padStart(2, "0")}`],
  [/multirange$/, () => "{}"],
  [/^(int\d|num)range$/, (number) => `[${number},${number + 1})`],
  [/range$/, (number) => `[${1900 + number}-01-01,${1900 + number}-01-02)`],
  [/^interval$/, (number) => `${number} days`],
  [/^time with/, (number) => `04:05:${number % 60}+02`],
  [/^point$/, (number) => `(${number},1)`],
  [/^hstore$/, (number) => `a=>${number}`],
];

/** A value for a cell of a made-up row. Within a column, each row gets another where the type has enough. */
export function sampleSql(
  sql: Sql,
  column: Column,
  { row, spread, labels, isKey, avoidsSkippedHour }: Place,
): string {
  const { name, length, precision, scale, dimensions, displayWidth } = column.type;
  const number = 20 + (spread % 70) + row;
  const kind = kindOf(column, sql.engine);
  if (dimensions) return "'{}'";
  if (labels) return sql.literal(labels[row % labels.length]!);
  if (sql.engine === "mysql" && /geom|point/.test(name)) return `ST_GeomFromText('POINT(${number} 1)')`;
  if (name === "bit" && sql.engine === "postgres") return `'${String(row % 2).repeat(Number(length ?? 1))}'`;
  const special = spelled.find(([pattern]) => pattern.test(name));
  if (special && sql.engine !== "sqlite") return sql.literal(special[1](number));
  switch (kind) {
    case "boolean":
      return sql.engine === "sqlite" ? String(row % 2) : String(row % 2 === 1);
    case "bits":
      return String(length === 1 ? row % 2 : row);
    case "float":
    case "double":
    case "number": {
      if (displayWidth === 1 && !isKey) return String(row % 2);
      if (name === "year") return String(1950 + number);
      if (precision === undefined || precision - (scale ?? 0) > 1)
        return scale ? `${number}.5` : String(number);
      return precision === scale ? `0.${row + 1}` : String(row + 1);
    }
    case "bytes": {
      const hex = `ff${(128 + number).toString(16)}`.slice(length === 1 ? 2 : 0);
      if (sql.engine === "postgres") return sql.literal(`\\x${hex}`);
      return `x'${name === "binary" ? hex.padEnd(Number(length ?? 1) * 2, "0") : hex}'`;
    }
    case "timestamp": {
      const isFine = sql.engine === "postgres" ? (precision ?? 6) === 6 : precision === 6;
      const time = avoidsSkippedHour ? times[row]!.replace(" 02:30", " 04:30") : times[row]!;
      return `'${isFine ? time : `${time.slice(0, 17)}0${row}`}'`;
    }
    case "date":
      return `'${1950 + number}-02-03'`;
    case "time":
      return `'04:05:0${row}'`;
    case "json":
      return `'{"n": ${number}}'`;
    default: {
      const text = kind === "text" && name !== "ltree" ? `${"abcd"[row]}${number}` : String(number);
      return sql.literal(typeof length === "number" ? text.slice(0, length) : text);
    }
  }
}
