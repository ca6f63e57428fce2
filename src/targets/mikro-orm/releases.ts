import type { OrmProfile } from "./orm-profile.js";

/** 7.1 brought the collations of columns, and learnt which foreign keys are the copies for partitions. */
export function isBefore71({ major, options: { version = "" } }: OrmProfile): boolean {
  return major === 6 || /^7\.0\b/.test(version);
}
