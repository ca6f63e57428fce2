import type { RareValue } from "../catalog/row-sample.js";
import type { Entity } from "../model/entity.js";

/** Support code that changes how the ORM works, or refuses what the ORM would do. */
export interface Safeguard {
  /** As the config's `safeguards` lists it. */
  readonly name: string;
  /** Its code, as paths in `support/` without the extension. */
  readonly files: readonly string[];
  /** What it costs in statements, indexes or refusals, where that is anything. */
  readonly cost?: string;
  /** `inspect --sample` suggests it where the rows hold one of these. */
  readonly guardsAgainst?: readonly RareValue[];
}

/** A row of a target's table. `Context` is whatever that target knows of the model. */
export interface SafeguardRow<Context> extends Safeguard {
  /** Why ordinary values would harm a row of this entity, as in "it has a time in its key", if the catalog shows that. */
  readonly neededBecause?: (entity: Entity, context: Context) => string | undefined;
  /** Whether a rare value, or one of the ORM's own rules, could give it work to do on this entity. */
  readonly mayServe?: (entity: Entity, context: Context) => boolean;
}

/** The safeguards that are wanted beyond the needed ones. */
export type SafeguardChoice = { readonly only: readonly string[] } | { readonly allBut: readonly string[] };

/** A safeguard on an entity. */
export interface SafeguardUse {
  readonly name: string;
  readonly entity: string;
  /** Absent where it was asked for, and the catalog does not call for it. */
  readonly reason?: string;
}

/** The safeguards of one run, in the order of their table. */
export class ChosenSafeguards<Row extends Safeguard> {
  readonly #entities = new Map<string, Map<string, string | undefined>>();

  constructor(
    /** Those that some entity has. */
    readonly rows: readonly Row[],
    readonly uses: readonly SafeguardUse[],
  ) {
    for (const { name } of rows) this.#entities.set(name, new Map());
    for (const { name, entity, reason } of uses) this.#entities.get(name)?.set(entity, reason);
  }

  /** Whether the entity has it, or without an entity whether any has. */
  has(name: Row["name"], entity?: Entity): boolean {
    return entity ? (this.#entities.get(name)?.has(entity.name) ?? false) : this.#entities.has(name);
  }

  /** Why the entity needs it, if it does. */
  reason(name: Row["name"], entity: Entity): string | undefined {
    return this.#entities.get(name)?.get(entity.name);
  }
}

/** Each entity gets the safeguards that the catalog calls for, and of the wanted ones those that may serve it. */
export function chooseSafeguards<Context, Row extends SafeguardRow<Context>>(
  table: readonly Row[],
  entities: readonly Entity[],
  context: Context,
  choice: SafeguardChoice,
): ChosenSafeguards<Row> {
  const uses = table.flatMap(({ name, neededBecause, mayServe }) => {
    const isWanted = "only" in choice ? choice.only.includes(name) : !choice.allBut.includes(name);
    return entities.flatMap((entity): SafeguardUse[] => {
      const reason = neededBecause?.(entity, context);
      if (reason !== undefined) return [{ name, entity: entity.name, reason }];
      return isWanted && mayServe?.(entity, context) ? [{ name, entity: entity.name }] : [];
    });
  });
  const used = new Set(uses.map(({ name }) => name));
  return new ChosenSafeguards(
    table.filter(({ name }) => used.has(name)),
    uses,
  );
}
