import { DataTypes, type AbstractDataType } from "sequelize";

const timePattern = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:[\d:.]+) ?(Z|[+-]\d\d:\d\d)?)?$/;

/** A text without a zone is in UTC. What is no time stays as it is. */
function toDate(value: unknown): unknown {
  const parts = typeof value === "string" && timePattern.exec(value);
  return parts ? new Date(`${parts[1]}T${parts[2] ?? "00:00"}${parts[3] ?? "Z"}`) : value;
}

/** A time as SQLite's own functions write it. With the offset that `DataTypes.DATE` adds, it would equal none of theirs. */
export function utcTime(sql: string): AbstractDataType {
  return Object.assign(DataTypes.DATE(), {
    // Under its usual key, Sequelize would replace the type with a new one.
    key: "UTC_TIME",
    toSql: () => sql,
    // For each value that is read or set. By itself, Sequelize parses only a column that is declared DATETIME.
    _sanitize: (value: unknown, options?: { raw?: boolean }) =>
      typeof value === "number" && !options?.raw ? new Date(value) : toDate(value),
    _stringify(value: unknown): unknown {
      const date = toDate(value);
      if (typeof date === "string") return date;
      return new Date(date as Date)
        .toISOString()
        .replace("T", " ")
        .replace(/(\.000)?Z$/, "");
    },
  });
}
