import type { Sequelize } from "sequelize";
import { prepareConnections } from "./connections.js";

export interface PgClient {
  getTypeParser(id: number): (text: string) => unknown;
  setTypeParser(id: number, parse: (text: string) => unknown): void;
  query<Row>(sql: string, values?: unknown[]): Promise<{ rows: Row[] }>;
}

/** Sequelize writes a `timestamp` in UTC, or in its `timezone`. The driver would read it in the zone of the process. */
export function readTimestampsAsUtc(sequelize: Sequelize): void {
  const offsetAt = (time: string): string => sequelize.escape(new Date(time)).slice(-7, -1);
  const isUtc = offsetAt("2020-01-01") === "+00:00" && offsetAt("2020-07-01") === "+00:00";
  const zoned = (time: string): string => time + (isUtc ? "+00" : offsetAt(time + offsetAt(`${time}Z`)));
  // The id of each type, with that of its counterpart with a zone: timestamp, its array, tsrange and its array.
  const ids = isUtc ? { 1114: 1184, 1115: 1185, 3908: 3910, 3909: 3911 } : { 1114: 1184 };
  prepareConnections<PgClient>(sequelize, "readTimestamps", (client) => {
    for (const [id, counterpart] of Object.entries(ids)) {
      const parse = client.getTypeParser(counterpart);
      client.setTypeParser(Number(id), (text) => parse(text.replace(/\d+-\d\d-\d\d [\d:.]+/g, zoned)));
    }
  });
}
