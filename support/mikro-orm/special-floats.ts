import type { Configuration } from "@mikro-orm/core";
import { configuring, requireMethods, subscribe } from "./correction.js";
import { ignoring } from "./false-changes.js";

const nanStays = ignoring(Object.is);

function keepSpecialFloats(config: Configuration): void {
  subscribe(config, nanStays);
  const platform = config.getPlatform();
  requireMethods(platform, "escape");
  const escape = platform.escape.bind(platform);
  platform.escape = (value: unknown) =>
    escape(typeof value === "number" && !Number.isFinite(value) ? String(value) : value);
}

/** PostgreSQL stores NaN and Infinity. MikroORM takes a NaN for a change on every flush, and writes both as bare words. */
export const specialFloats = configuring(keepSpecialFloats, { comparator: ["getEntityComparator"] });
