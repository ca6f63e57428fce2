import type { TargetName } from "./registry.js";

/** The releases of one major line that the output is for. The tests run its first and its last. */
export interface ReleaseRange {
  /** As the config's `version` names it. */
  readonly line: string;
  readonly oldest: string;
  /** Later patches of this release count as within the range. */
  readonly newest: string;
}

/** Releases, up to but without `before`, whose migrations cannot be kept from dropping something. A range may have such a gap. */
export interface Danger {
  readonly from: string;
  readonly before: string;
  readonly drops: string;
}

export interface Releases {
  readonly title: string;
  /** The oldest line first. */
  readonly ranges: readonly ReleaseRange[];
  readonly dangers?: readonly Danger[];
}

export const releases: Readonly<Partial<Record<TargetName, Releases>>> = {
  typeorm: {
    title: "TypeORM",
    ranges: [
      { line: "0.3", oldest: "0.3.23", newest: "0.3.31" },
      { line: "1", oldest: "1.0.0", newest: "1.1.4" },
    ],
    dangers: [
      { from: "0", before: "0.3.23", drops: "the foreign keys that are declared apart from a relation" },
    ],
  },
  "mikro-orm": {
    title: "MikroORM",
    ranges: [
      { line: "6", oldest: "6.6.3", newest: "6.6.17" },
      { line: "7", oldest: "7.0.6", newest: "7.2.5" },
    ],
    dangers: [
      { from: "0", before: "6.6.3", drops: "every table that has no entity" },
      { from: "7.1.0", before: "7.1.3", drops: "triggers and routines" },
    ],
  },
  sequelize: { title: "Sequelize", ranges: [{ line: "6", oldest: "6.28.0", newest: "6.37.8" }] },
};
