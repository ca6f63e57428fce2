// Transformers that stop a plain DataSource where it would misread or harm a row. The generated one removes them.
import type { StandIn } from "./correct.js";

type Test = (value: unknown) => boolean;

export function guard(reason: string, refuses: { reads?: Test; writes?: Test }): StandIn {
  const refuse = (): never => {
    throw new Error(
      `${reason}, so it needs the generated data source. Replace "new DataSource(" with ` +
        `"new GeneratedDataSource(", which the entities' index.ts exports. In NestJS, do so in dataSourceFactory.`,
    );
  };
  return {
    standsInFor: "guard",
    from: (value: unknown) => (refuses.reads?.(value) ? refuse() : value),
    to: (value: unknown) => (refuses.writes?.(value) ? refuse() : value),
  };
}

export function needsGeneratedSource(reason: string): StandIn {
  return guard(reason, { reads: () => true, writes: () => true });
}

export function writesNeedGeneratedSource(reason: string): StandIn {
  return guard(reason, { writes: () => true });
}

/** Refuses only a statement that has no value for the column. */
export function omissionNeedsGeneratedSource(reason: string): StandIn {
  return guard(reason, { writes: (value) => value === undefined });
}

/** For an optional foreign key, which a save would clear once its navigation was loaded as null. An insert without it looks the same. */
export function mayNameNoRow(navigation: string): StandIn {
  return omissionNeedsGeneratedSource(
    `${navigation} may name a row that is not there, and this write has no value for its column, not even null`,
  );
}

/** Refuses only a statement that gives the column 0, which TypeORM takes for no key. */
export function zeroNeedsGeneratedSource(reason: string): StandIn {
  return guard(reason, { writes: (value) => value === 0 });
}

/** Refuses only to write a row with null or no value in the column. */
export function nullNeedsGeneratedSource(reason: string): StandIn {
  return guard(reason, { writes: (value) => value === null || value === undefined });
}

/** Refuses only to read a part of a key with an `_`. TypeORM 0.3 takes (a_b, c) and (a, b_c) for one row. */
export function underscoreNeedsGeneratedSource(reason: string): StandIn {
  return guard(reason, { reads: (value) => String(value).includes("_") });
}
