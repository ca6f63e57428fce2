import type { Warning } from "../../../diagnostics/warning.js";
import type { Entity } from "../../../model/entity.js";
import type { MappingContext } from "../context.js";
import type { ColumnMapping, EntityMapping, Support, Transformer } from "../mapping.js";

/** What a plain `DataSource` must refuse of a column, by the guards in `support/typeorm/guards.ts`. The widest come first. */
export const refusals = [
  "needsGeneratedSource",
  "writesNeedGeneratedSource",
  "omissionNeedsGeneratedSource",
  "mayNameNoRow",
  "zeroNeedsGeneratedSource",
  "nullNeedsGeneratedSource",
  "underscoreNeedsGeneratedSource",
] as const;

export type Refusal = (typeof refusals)[number];

/** One way in which TypeORM could misread or harm a row, with what the mapping gets if its safeguard is chosen. */
export interface Hazard {
  /** Set where ordinary values meet it, as in "it has a time in its key". Otherwise it takes a rare value. */
  readonly because?: string;
  /** As the database names it. Without one, a guard stands on the key. */
  readonly column?: string;
  readonly guard?: readonly [refusal: Refusal, reason: string];
  /** Where the safeguard is only needed, a plain `DataSource` gets the warning, and works as for a hand-written entity. */
  readonly guardsOnRequest?: boolean;
  /** Holds under any data source. */
  readonly transformer?: Transformer;
  /** A transformer that only refuses some values, under any data source. */
  readonly check?: Support;
  /** A transformer that takes the place of the correction under a plain `DataSource`. */
  readonly standIn?: Transformer;
  readonly keyDefault?: string;
  readonly readBack?: true;
  readonly keptAsStored?: true;
  /** The other end of a relation, on which the correction must work too. */
  readonly reaches?: Entity;
  /** It is no matter of this entity in particular, so the entity need not be listed for it. */
  readonly isGeneral?: true;
  /** Under "all", it is not worth a subclass of its own, and is only corrected where there is one anyway. */
  readonly isMinor?: true;
  /** For a run in which a data source may meet it with no guard. */
  readonly warning?: Warning;
}

/** Lists the hazards of one class that one safeguard answers. */
export type Finder = (mapping: EntityMapping, context: MappingContext) => Iterable<Hazard>;

/** A finder that looks at each column by itself. */
export function byColumn(
  find: (column: ColumnMapping, entity: Entity, context: MappingContext) => Iterable<Hazard>,
): Finder {
  return function* ({ columns, entity }, context) {
    for (const column of columns) {
      for (const hazard of find(column, entity, context))
        yield { column: column.property.column.name, ...hazard };
    }
  };
}
