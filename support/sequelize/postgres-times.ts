import type { Sequelize } from "sequelize";
import { rememberStored } from "../values/time.js";
import { prepareConnections } from "./connections.js";
import type { PgClient } from "./postgres-timestamps.js";

/** Has the server's defaults use the zone of the process, in which the driver reads a `timestamp`. */
export function readTimestampsAsLocal(sequelize: Sequelize): void {
  prepareConnections<PgClient>(sequelize, "readTimestamps", async (client) => {
    const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
    await client.query("SELECT set_config('TimeZone', $1, false)", [timeZone]);
  });
}

/** Has each Date that is read remember its text, which `timeType` writes back. Other types ignore that. */
export function keepTimeTexts(sequelize: Sequelize): void {
  const [timestampId, timestamptzId] = [1114, 1184];
  prepareConnections<PgClient>(sequelize, "keepTimeTexts", (client) => {
    for (const id of [timestampId, timestamptzId]) {
      const parse = client.getTypeParser(id);
      client.setTypeParser(id, (text) => {
        const value = parse(text);
        return value instanceof Date ? rememberStored(value, text) : value;
      });
    }
  });
}
