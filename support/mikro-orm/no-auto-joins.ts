import type { Correction } from "./correction.js";

/**
 * MikroORM joins each inverse one-to-one unasked. Across schemas, that can clear the owning side of a loaded row,
 * which a flush then writes. `ormOptions` turns the join off, and this does so for a config without them.
 */
export const noAutoJoins: Correction = {
  extend: (Driver) => class extends Driver {},
  guard: (config) => config.set("autoJoinOneToOneOwner", false),
};
