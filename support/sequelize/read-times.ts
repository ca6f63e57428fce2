// Reads the times of PostgreSQL and MySQL into Dates that remember their stored text.
import { DataTypes, type Sequelize } from "sequelize";
import { readTime, rememberStored, type TimeZone } from "../values/time.js";
import { prepareConnections, type PgClient } from "./connections.js";
import { castFields } from "./mysql-fields.js";

function timezoneOf(sequelize: Sequelize): string {
  return (sequelize as unknown as { options: { timezone: string } }).options.timezone;
}

/** Reads a time without a zone in the one that Sequelize writes it in: UTC, or that of its `timezone` option. */
function readInSession(text: string, timezone: string): Date {
  const wallClock = readTime(text, "UTC");
  if (timezone === "+00:00" || Number.isNaN(wallClock.getTime())) return wallClock;
  function offsetAt(time: number): number {
    const shown = DataTypes.DATE().stringify(new Date(time), { timezone });
    return readTime(shown.replace(/ \S+$/, ""), "UTC").getTime() - time;
  }
  const estimate = wallClock.getTime() - offsetAt(wallClock.getTime());
  return rememberStored(new Date(wallClock.getTime() - offsetAt(estimate)), text);
}

function setPostgresParsers(client: PgClient, readWithoutZone: (text: string) => Date): void {
  const infinite = (text: string): number | undefined =>
    text.endsWith("infinity") ? Number(text.replace("i", "I")) : undefined;
  const [timestampId, timestamptzId] = [1114, 1184];
  client.setTypeParser(timestampId, (text) => infinite(text) ?? readWithoutZone(text));
  client.setTypeParser(timestamptzId, (text) => infinite(text) ?? readTime(text, "UTC"));
}

/** Sequelize writes PostgreSQL's `timestamp` in UTC, and the driver would read it in the zone of the process. */
export function readTimestampsAsUtc(sequelize: Sequelize): void {
  const timezone = timezoneOf(sequelize);
  const seasons = [new Date("2020-01-01"), new Date("2020-07-01")];
  const isUtc = seasons.every((date) => sequelize.escape(date).includes("+00:00"));
  // The ids of timestamp[], tsrange and tsrange[], each with that of its counterpart with a zone.
  const collections = new Map([
    [1115, 1185],
    [3908, 3910],
    [3909, 3911],
  ]);
  prepareConnections<PgClient>(sequelize, "readTimestamps", (client) => {
    setPostgresParsers(client, (text) => readInSession(text, timezone));
    for (const [id, zoned] of isUtc ? collections : []) {
      const parse = client.getTypeParser(zoned);
      client.setTypeParser(id, (text) => parse(text.replace(/\d\d:\d\d:[\d.]+/g, "$&+00")));
    }
  });
}

/** Reads PostgreSQL's `timestamp` in the zone of the process, and has the server's defaults use that zone too. */
export function readTimestampsAsLocal(sequelize: Sequelize): void {
  prepareConnections<PgClient>(sequelize, "readTimestamps", async (client) => {
    setPostgresParsers(client, (text) => readTime(text, "local"));
    const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
    await client.query("SELECT set_config('TimeZone', $1, false)", [timeZone]);
  });
}

/** Reads MySQL's times. Sequelize would drop microseconds and zero dates, and take the year 1 for 2001. */
export function readDatetimes(sequelize: Sequelize, zone: TimeZone = "UTC"): void {
  const timezone = timezoneOf(sequelize);
  castFields(sequelize, "readDatetimes", (typeCast, { dateStrings }) => (field, next) => {
    if (field.type !== "DATETIME" && field.type !== "TIMESTAMP") return typeCast(field, next);
    const text = field.string();
    if (text === null) return null;
    // A `timestamp` is an instant, which the server shows in the zone of the session.
    const isLocal = zone === "local" && field.type === "DATETIME";
    const date = isLocal ? readTime(text, zone) : readInSession(text, timezone);
    // An application that asked for something other than a Date still gets that.
    const usual = typeCast({ ...field, string: () => text }, () => (dateStrings ? text : date));
    return usual instanceof Date ? date : usual;
  });
}
