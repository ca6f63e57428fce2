import type { Correction } from "./correction.js";

/**
 * MikroORM joins each inverse one-to-one unasked. Across schemas, or with a key that is composite or a `bigint`, that
 * can garble a loaded row, which a flush then writes. `ormOptions` turns the join off, and this does so for a config
 * without them.
 */
export const noAutoJoins: Correction = {
  extend: (Driver) => class extends Driver {},
  guard: (config) => config.set("autoJoinOneToOneOwner", false),
};
