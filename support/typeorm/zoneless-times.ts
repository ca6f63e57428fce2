import { readTime } from "../values/time.js";
import { original, removeStandIns, type Mapping } from "./correct.js";

/** For a correction that has the driver itself speak UTC, after which a column's transformer would convert twice. */
export function takeOverTimes({ dataSource: { driver }, columns }: Mapping): void {
  for (const column of columns) removeStandIns(column, "time");
  const preparePersistentValue = original(driver, "preparePersistentValue");
  driver.preparePersistentValue = (value, column) => {
    const isZoneless = columns.has(column) && /^(timestamp|(small)?datetime2?)$/.test(String(column.type));
    // TypeORM would take text that names no zone for local time.
    const time =
      typeof value === "string" && isZoneless && !column.transformer && readTime(value, "UTC").getTime();
    return preparePersistentValue(time === false || Number.isNaN(time) ? value : new Date(time), column);
  };
}
