// Reads the times of MySQL into Dates that remember their stored text.
import { DataTypes, type Sequelize } from "sequelize";
import { readTime, rememberStored, type TimeZone } from "../values/time.js";
import { castFields } from "./mysql-fields.js";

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

/** Reads MySQL's times. Sequelize would drop microseconds and zero dates, and take the year 1 for 2001. */
export function readDatetimes(sequelize: Sequelize, zone: TimeZone = "UTC"): void {
  const { timezone } = (sequelize as unknown as { options: { timezone: string } }).options;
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
