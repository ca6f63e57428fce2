// Transformers that stop a plain DataSource where it would misread or harm a row. The generated one removes them.
import type { StandIn } from "./correct.js";

function guard(reason: string, refuses: { reads: boolean; writes: (value: unknown) => boolean }): StandIn {
  const refuse = (): never => {
    throw new Error(
      `${reason}, so it needs the generated data source. Replace "new DataSource(" with ` +
        `"new GeneratedDataSource(", which the entities' index.ts exports. In NestJS, do so in dataSourceFactory.`,
    );
  };
  return {
    standsInFor: "guard",
    from: (value: unknown) => (refuses.reads ? refuse() : value),
    to: (value: unknown) => (refuses.writes(value) ? refuse() : value),
  };
}

export function needsGeneratedSource(reason: string): StandIn {
  return guard(reason, { reads: true, writes: () => true });
}

export function writesNeedGeneratedSource(reason: string): StandIn {
  return guard(reason, { reads: false, writes: () => true });
}

/** Refuses only a statement that has no value for the column. */
export function omissionNeedsGeneratedSource(reason: string): StandIn {
  return guard(reason, { reads: false, writes: (value) => value === undefined });
}

/** Refuses only a statement that gives the column 0, which TypeORM takes for no key. */
export function zeroNeedsGeneratedSource(reason: string): StandIn {
  return guard(reason, { reads: false, writes: (value) => value === 0 });
}
