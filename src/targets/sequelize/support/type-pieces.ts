import type { Piece } from "./piece.js";

/** Column types that `DataTypes` lacks or gets wrong. */
export const typePieces = {
  SqlType: {
    types: ["AbstractDataType"],
    source: `class SqlType<Value> implements AbstractDataType {
  readonly key = "SQL";
  readonly dialectTypes = "";
  readonly sql: string;
  readonly toText: ((value: Value) => string) | undefined;

  constructor(sql: string, toText?: (value: Value) => string) {
    this.sql = sql;
    this.toText = toText;
  }

  toSql(): string {
    return this.sql;
  }

  toString(): string {
    return this.sql;
  }

  stringify(value: unknown): string {
    return this.toText && typeof value === "object" ? this.toText(value as Value) : (value as string);
  }

  bindParam(value: unknown, options: { bindParam(value: unknown): string }): string {
    return options.bindParam(this.stringify(value));
  }
}`,
  },
  sqlType: {
    needs: ["SqlType"],
    types: ["AbstractDataType"],
    source: `/** A column type that \`DataTypes\` does not have. \`toText\` writes its values for the database. */
export function sqlType<Value>(sql: string, toText?: (value: Value) => string): AbstractDataType {
  return new SqlType(sql, toText);
}`,
  },
  scalarText: {
    source: String.raw`function scalarText(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  return Buffer.isBuffer(value) ? "\\x" + value.toString("hex") : String(value);
}`,
  },
  quoted: {
    source: String.raw`function quoted(text: string): string {
  return '"' + text.replace(/["\\]/g, "\\$&") + '"';
}`,
  },
  sqlArray: {
    needs: ["SqlType", "scalarText", "quoted"],
    types: ["AbstractDataType"],
    source: `/** An array that \`DataTypes.ARRAY\` would write wrongly. */
export function sqlArray<Item>(sql: string, toText?: (item: Item) => string): AbstractDataType {
  function itemText(item: unknown): string {
    if (item === null) return "NULL";
    if (toText) return quoted(toText(item as Item));
    return Array.isArray(item) ? arrayText(item) : quoted(scalarText(item));
  }
  function arrayText(items: unknown[]): string {
    return \`{\${items.map(itemText).join(",")}}\`;
  }
  return new SqlType(sql, arrayText);
}`,
  },
  jsonText: {
    source: `export function jsonText(value: unknown): string {
  return JSON.stringify(value);
}`,
  },
  intervalText: {
    source: `export function intervalText(interval: Record<string, number | undefined>): string {
  const parts = Object.entries(interval).map(([unit, count]) => \`\${count ?? 0} \${unit}\`);
  return parts.join(" ") || "0";
}`,
  },
  pointText: {
    source: `export function pointText({ x, y }: { x: number; y: number }): string {
  return \`(\${x},\${y})\`;
}`,
  },
  circleText: {
    source: `export function circleText({ x, y, radius }: { x: number; y: number; radius: number }): string {
  return \`<(\${x},\${y}),\${radius}>\`;
}`,
  },
  hstoreText: {
    needs: ["quoted"],
    source: `export function hstoreText(pairs: Record<string, string | null>): string {
  return Object.entries(pairs)
    .map(([key, value]) => \`\${quoted(key)}=>\${value === null ? "NULL" : quoted(value)}\`)
    .join(",");
}`,
  },
  rangeText: {
    needs: ["scalarText"],
    source: `export function rangeText([lower, upper]: { value: unknown; inclusive: boolean }[]): string {
  if (!lower || !upper) return "empty";
  const bounds = [lower, upper].map(({ value }) => scalarText(value ?? "")).join(",");
  return (lower.inclusive ? "[" : "(") + bounds + (upper.inclusive ? "]" : ")");
}`,
  },
  utcText: {
    source: String.raw`/** As SQLite's own date functions write it, so that dates compare rightly as text. */
export function utcText(date: Date): string {
  return date
    .toISOString()
    .replace("T", " ")
    .replace(/(\.000)?Z$/, "");
}`,
  },
  isoText: {
    source: `export function isoText(date: Date): string {
  return date.toISOString().slice(0, -1);
}`,
  },
} satisfies Record<string, Piece>;
