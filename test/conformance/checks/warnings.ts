import type { ForeignKey } from "../../../src/catalog/table.js";
import type { Project } from "../project.js";

/** Every foreign key must be a navigation, or be named by a warning. */
export function unexplainedForeignKeys({ model, warnings }: Project) {
  const identity = (key: ForeignKey | undefined) => JSON.stringify(key);
  const followed = new Set(
    model.entities.flatMap(({ tableId, navigations, name }) =>
      navigations.flatMap((one) => {
        if (one.kind === "many-to-many") return [];
        return [`${one.owner ? name : one.target}`, tableId].map(
          (holder) => `${holder} ${identity(one.foreignKey)}`,
        );
      }),
    ),
  );
  return model.entities.flatMap(({ name, tableId, table }) =>
    table.foreignKeys
      .filter((key) => ![name, tableId].some((holder) => followed.has(`${holder} ${identity(key)}`)))
      .filter(
        (key) =>
          !warnings.some(
            ({ code, object, message }) =>
              !code.endsWith("left-alone") &&
              object.startsWith(tableId) &&
              key.columns.every((column) => `${object} ${message}`.includes(column)),
          ),
      )
      .map((key) => `foreign key of ${tableId} on ${key.columns.join(", ")}: no navigation and no warning`),
  );
}

/** No statement of the schema diff may lose data, and each must be about a table that a warning names. */
export function unexplainedStatements({ model, warnings }: Project, statements: string[]) {
  const links = model.entities.flatMap(({ navigations }) =>
    navigations.flatMap((one) => (one.kind === "many-to-many" ? [one.linkTable] : [])),
  );
  const warned = [...model.entities.map(({ table }) => table), ...links].filter(({ name }) =>
    warnings.some(({ code, object }) => !code.endsWith("left-alone") && object.split(".").includes(name)),
  );
  const names = warned.flatMap(({ name, indexes }) => [name, ...indexes.map((index) => index.name)]);
  return statements.flatMap((statement) => {
    if (/\bdrop (table|column)\b/i.test(statement)) return [`diff drops data: ${statement}`];
    const isWarned = statement.split(/["`]/).some((part) => names.includes(part));
    return isWarned ? [] : [`diff with no warning: ${statement}`];
  });
}
