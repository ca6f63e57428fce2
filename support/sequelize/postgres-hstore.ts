import type { Sequelize } from "sequelize";
import { prepareConnections } from "./connections.js";
import type { PgClient } from "./postgres-timestamps.js";
import { quoted } from "./postgres-arrays.js";

export function hstoreText(pairs: Record<string, string | null>): string {
  return Object.entries(pairs)
    .map(([key, value]) => `${quoted(key)}=>${value === null ? "NULL" : quoted(value)}`)
    .join(",");
}

function parseHstore(text: string): Record<string, string | null> {
  const unquoted = (part: string): string => part.slice(1, -1).replace(/\\(.)/gs, "$1");
  const pairs = [...text.matchAll(/("(?:[^"\\]|\\.)*")=>(NULL|"(?:[^"\\]|\\.)*")/gs)];
  return Object.fromEntries(
    pairs.map(([, key = "", value = ""]) => [unquoted(key), value === "NULL" ? null : unquoted(value)]),
  );
}

/** Reads hstore, for which Sequelize would need one more package. */
export function readHstore(sequelize: Sequelize): void {
  const textArrayId = 1009;
  prepareConnections<PgClient>(sequelize, "readHstore", async (client) => {
    const parseArray = client.getTypeParser(textArrayId) as (text: string) => (string | null)[];
    const { rows } = await client.query<{ oid: number; typarray: number }>(
      "SELECT oid, typarray FROM pg_type WHERE typname = 'hstore'",
    );
    for (const { oid, typarray } of rows) {
      client.setTypeParser(oid, parseHstore);
      client.setTypeParser(typarray, (text) =>
        parseArray(text).map((item) => (item === null ? null : parseHstore(item))),
      );
    }
  });
}
