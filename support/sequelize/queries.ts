// Reaches the object that Sequelize makes for each statement, which the `beforeQuery` hook is given.
import type { IncludeOptions, Model, ModelStatic, Sequelize } from "sequelize";
import { requireMethods } from "./internals.js";

export type Row = Record<string, unknown>;

/** The part of that object which Sequelize 6 has on every engine but does not declare. */
export interface Query {
  model?: ModelStatic<Model>;
  options: { type?: string; raw?: boolean; include?: IncludeOptions[]; hasMultiAssociation?: boolean };
  run(sql: string, parameters?: unknown): Promise<unknown>;
  /** Builds the result from the driver's rows. */
  handleSelectQuery(rows: Row[]): unknown;
}

export function queryPrototype(sequelize: Sequelize): unknown {
  return (sequelize as { dialect?: { Query?: { prototype: unknown } } }).dialect?.Query?.prototype;
}

/** Calls `adjust` before each statement of this instance, also under `hooks: false`. */
export function adjustQueries<Own extends Query = Query>(
  sequelize: Sequelize,
  name: string,
  adjust: (query: Own) => void,
): void {
  requireMethods(name, queryPrototype(sequelize), "run", "handleSelectQuery");
  sequelize.removeHook("beforeQuery", name);
  sequelize.addHook("beforeQuery", name, (_options, query) => adjust(query as unknown as Own));
}

/** The models that a query reads, each with what the names of its columns start with. */
export function modelsOf(
  model: ModelStatic<Model> | undefined,
  includes: IncludeOptions[] = [],
  prefix = "",
): [ModelStatic<Model>, string][] {
  if (!model) return [];
  const included = includes.flatMap(({ model: target, include, as }) =>
    modelsOf(target as ModelStatic<Model>, include as IncludeOptions[], `${prefix}${as}.`),
  );
  return [[model, prefix], ...included];
}

/** Whether the model is one of these, or a scope or subclass of one. Without a list, every model is. */
export function isAmong(model: ModelStatic<Model>, models?: readonly ModelStatic<Model>[]): boolean {
  return models?.some((one) => model === one || model.prototype instanceof one) ?? true;
}
