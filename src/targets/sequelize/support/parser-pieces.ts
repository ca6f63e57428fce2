import { literal } from "../../../render/literal.js";
import { dateTypes } from "../types/sqlite.js";
import type { Piece } from "./piece.js";

/** Parsers for the types that Sequelize and its drivers misread. */
export const parserPieces = {
  PgClient: {
    source: `interface PgClient {
  getTypeParser(id: number): (text: string) => unknown;
  query(sql: string): Promise<{ rows: { oid: number; typarray: number }[] }>;
  setTypeParser(id: number, parse: (text: string) => unknown): void;
}`,
  },
  readTimestampsAsUtc: {
    needs: ["PgClient"],
    types: ["Sequelize"],
    source: String.raw`/**
 * Sequelize writes a timestamp without time zone in UTC, and the driver reads it in the zone of the process.
 * This reads it in UTC as well, unless Sequelize was given another time zone.
 */
export function readTimestampsAsUtc(sequelize: Sequelize): void {
  const seasons = [new Date("2020-01-01"), new Date("2020-07-01")];
  if (!seasons.every((date) => sequelize.escape(date).includes("+00:00"))) return;
  // The ids of timestamp, tsrange and their arrays, each with that of its counterpart with a zone.
  const ids = [[1114, 1184], [1115, 1185], [3908, 3910], [3909, 3911]] as const;
  sequelize.addHook("afterPoolAcquire", (connection) => {
    const client = connection as PgClient;
    for (const [id, zoned] of ids) {
      const parse = client.getTypeParser(zoned);
      client.setTypeParser(id, (text) => parse(text.replace(/\d\d:\d\d:[\d.]+/g, "$&+00")));
    }
  });
}`,
  },
  parseHstore: {
    source: String.raw`function parseHstore(text: string): Record<string, string | null> {
  const unquoted = (part: string) => part.slice(1, -1).replace(/\\(.)/gs, "$1");
  const pairs = [...text.matchAll(/("(?:[^"\\]|\\.)*")=>(NULL|"(?:[^"\\]|\\.)*")/gs)];
  return Object.fromEntries(
    pairs.map(([, key = "", value = ""]) => [unquoted(key), value === "NULL" ? null : unquoted(value)]),
  );
}`,
  },
  readHstore: {
    needs: ["PgClient", "parseHstore"],
    types: ["Sequelize"],
    source: `/** Reads hstore, for which Sequelize would need one more package. */
export function readHstore(sequelize: Sequelize): void {
  const textArrayId = 1009;
  const prepared = new WeakSet<PgClient>();
  sequelize.addHook("afterPoolAcquire", async (connection) => {
    const client = connection as PgClient;
    if (prepared.has(client)) return;
    prepared.add(client);
    const parseArray = client.getTypeParser(textArrayId) as (text: string) => (string | null)[];
    const { rows } = await client.query("SELECT oid, typarray FROM pg_type WHERE typname = 'hstore'");
    for (const { oid, typarray } of rows) {
      client.setTypeParser(oid, parseHstore);
      client.setTypeParser(typarray, (text) =>
        parseArray(text).map((item) => (item === null ? null : parseHstore(item))),
      );
    }
  });
}`,
  },
  parseDate: {
    source: String.raw`/** Text is in UTC unless it names a zone. A number is a Julian day, Unix seconds or milliseconds, by its size. */
function parseDate(value: string | number): Date {
  if (typeof value === "string") {
    const hasZone = /:[\d.]+ ?(Z|[+-]\d\d(:?\d\d)?)$/i.test(value);
    return new Date(hasZone || !value.includes(":") ? value : value + "Z");
  }
  if (value > 1e6 && value < 1e7) return new Date(Math.round((value - 2440587.5) * 86400000));
  return new Date(Math.abs(value) < 1e11 ? value * 1000 : value);
}`,
  },
  readDates: {
    needs: ["parseDate"],
    types: ["Sequelize"],
    source: `/** Reads dates in each form that SQLite knows. Sequelize reads only DATETIME, and only as it writes it. */
export function readDates(sequelize: Sequelize): void {
  const names = ${literal(dateTypes.map((name) => name.toUpperCase()))};
  const date = { parse: parseDate, types: { sqlite: names } };
  // All instances share their parsers, and each new one puts back the usual ones.
  sequelize.addHook("beforeFind", () => sequelize.connectionManager.refreshTypeParser({ date }));
}`,
  },
} satisfies Record<string, Piece>;
