// Reads and writes PostgreSQL's times in the mapping's zone, with their microseconds.
import { formatTime, readTime, rememberStored, storedValue, type TimeZone } from "../values/time.js";
import { original, removeStandIns, type Correction } from "./correct.js";
import { convertParameters, onQueryRunner } from "./query-runners.js";
import { takeOverTimes } from "./zoneless-times.js";

/** The part of a node-postgres client that is used here. Its parsers are its own. */
interface Client {
  getTypeParser(type: number): (text: string) => unknown;
  setTypeParser(type: number, parse: (text: string) => unknown): void;
}

const types = { date: 1082, timestamp: 1114, timestamptz: 1184, timestampArray: 1115, textArray: 1009 };

function mapDeep(value: unknown, convert: (item: unknown) => unknown): unknown {
  return Array.isArray(value) ? value.map((item) => mapDeep(item, convert)) : convert(value);
}

function setParsers(client: Client, zone: TimeZone): void {
  for (const type of [types.date, types.timestamp, types.timestamptz]) {
    const parse = client.getTypeParser(type);
    client.setTypeParser(type, (text) => {
      const value = parse(text);
      if (!(value instanceof Date)) return value;
      return type === types.timestamp && zone === "UTC" ? readTime(text, zone) : rememberStored(value, text);
    });
  }
  if (zone !== "UTC") return;
  const parseTexts = client.getTypeParser(types.textArray);
  client.setTypeParser(types.timestampArray, (text) =>
    mapDeep(parseTexts(text), (item) => (typeof item === "string" ? readTime(item, zone) : item)),
  );
}

/** Text that is right for a column with a zone, and for one without, which ignores the offset. */
function timeParameter(date: Date, zone: TimeZone): unknown {
  const stored = storedValue(date)?.toString();
  if (stored !== undefined && Number.isNaN(date.getTime())) return stored;
  const isZoneless = stored !== undefined && / \d[\d:.]+( BC)?$/.test(stored);
  if (stored !== undefined && !stored.includes(":")) return stored;
  const digits = /\.\d{3}(\d+)/.exec(stored ?? "")?.[1] ?? "";
  const clock = isZoneless ? stored : formatTime(date, zone).replace(/\.\d{3}/, `$&${digits}`);
  const offset = readTime(clock, "UTC").getTime() - date.getTime();
  const shown = `${offset < 0 ? "-" : "+"}${new Date(Math.abs(offset)).toISOString().slice(11, 19)}`;
  return clock.replace(/( BC)?$/, `${shown}$&`);
}

export function postgresTimes(zone: TimeZone): Correction {
  return (mapping) => {
    const { dataSource, columns } = mapping;
    if (zone === "UTC") takeOverTimes(mapping);
    else for (const column of columns) removeStandIns(column, "time");
    const prepared = new WeakSet<Client>();
    const convert = (value: unknown): unknown => (value instanceof Date ? timeParameter(value, zone) : value);
    onQueryRunner(dataSource, (runner) => {
      const connect = original(runner, "connect");
      runner.connect = async () => {
        const client: Client = await connect();
        if (!prepared.has(client)) setParsers(client, zone);
        prepared.add(client);
        return client;
      };
      convertParameters(runner, (parameters) => mapDeep(parameters, convert));
    });

    const { driver } = dataSource;
    const prepareHydratedValue = original(driver, "prepareHydratedValue");
    driver.prepareHydratedValue = (value, column) => {
      if (!columns.has(column) || !/^(date|timestamp)/.test(String(column.type))) {
        return prepareHydratedValue(value, column);
      }
      // The driver gives `infinity` as a number.
      const time = typeof value === "number" ? readTime(String(value).toLowerCase(), zone) : value;
      const isDay = column.type === "date" && time instanceof Date;
      return prepareHydratedValue(isDay ? (storedValue(time) ?? time) : time, column);
    };
  };
}
