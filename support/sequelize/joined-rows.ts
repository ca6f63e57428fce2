import type { FindOptions, Model, ModelStatic, Sequelize } from "sequelize";
import { keyText } from "./key-text.js";
import { adjustQueries, isAmong, modelsOf, type Row } from "./queries.js";

/** Stands in for a part of a key while Sequelize folds joined rows, which it tells apart by their keys as text. */
class KeyPart {
  readonly value: unknown;

  constructor(value: unknown) {
    this.value = value;
  }

  toString(): string {
    return keyText(this.value, typeof this.value);
  }
}

function unwrap(row: Row, model: ModelStatic<Model>, path: readonly string[]): void {
  const [next, ...rest] = path;
  if (next !== undefined) {
    for (const nested of [row[next] ?? []].flat()) unwrap(nested as Row, model, rest);
    return;
  }
  for (const name of model.primaryKeyAttributes) {
    const part = row[name];
    if (part instanceof KeyPart) row[name] = part.value;
  }
}

/** Sequelize adds only the first part of a key to a list of `attributes`. */
function selectWholeKey(
  model: ModelStatic<Model>,
  options: FindOptions & { hasMultiAssociation?: boolean },
): void {
  const { attributes, hasMultiAssociation, raw, group } = options;
  if (!hasMultiAssociation || raw || group || !Array.isArray(attributes)) return;
  const selected = attributes.map((attribute) => (Array.isArray(attribute) ? attribute[1] : attribute));
  for (const name of model.primaryKeyAttributes.filter((one) => !selected.includes(one))) {
    attributes.push([model.getAttributes()[name]?.field ?? name, name]);
  }
}

/** Keeps an `include` from merging rows whose keys print alike: (1, 11) and (11, 1), or two times in one second. */
export function keepJoinedRowsApart(sequelize: Sequelize, only?: ModelStatic<Model>[]): void {
  sequelize.removeHook("beforeFindAfterOptions", "keepJoinedRowsApart");
  sequelize.addHook(
    "beforeFindAfterOptions",
    "keepJoinedRowsApart",
    function (this: ModelStatic<Model>, options: FindOptions) {
      if (isAmong(this, only)) selectWholeKey(this, options);
    },
  );
  adjustQueries(sequelize, "keepJoinedRowsApart", (query) => {
    const { model, options, handleSelectQuery } = query;
    if (!model || !options.hasMultiAssociation || options.raw) return;
    const models = modelsOf(model, options.include).filter(([one]) => isAmong(one, only));
    if (models.length === 0) return;
    const keys = models.flatMap(([one, prefix]) => one.primaryKeyAttributes.map((name) => prefix + name));
    const bulkBuild: typeof model.bulkBuild = (rows, buildOptions) => {
      for (const [one, prefix] of models) {
        for (const row of rows) unwrap(row as Row, one, prefix.split(".").slice(0, -1));
      }
      return model.bulkBuild(rows, buildOptions) as never;
    };
    query.handleSelectQuery = (rows) => {
      for (const row of rows) {
        for (const key of keys) if ((row[key] ?? null) !== null) row[key] = new KeyPart(row[key]);
      }
      query.model = Object.assign(Object.create(model), { bulkBuild });
      return handleSelectQuery.call(query, rows);
    };
  });
}
