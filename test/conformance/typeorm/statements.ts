import type { Project } from "../project.js";

/** The statements of a diff, but for those that set a default again on a column that a warning names for that. */
export function unannounced({ warnings }: Project, statements: string[]) {
  const named = warnings.flatMap(({ code, object }) => (code === "typeorm-repeated-statement" ? object : []));
  return statements.filter((statement) => {
    const [, table, column] =
      /^ALTER TABLE \S*"([^"]+)" ALTER COLUMN "([^"]+)" SET DEFAULT /.exec(statement) ?? [];
    return !named.some((object) => object.endsWith(`.${table}.${column}`));
  });
}
