import type { Check, Table } from "../../../catalog/table.js";
import type { OrmProfile } from "../orm-profile.js";

/** A check that MikroORM reads as a list of labels for a column. */
export interface EnumCheck {
  readonly check: Check;
  readonly labels: readonly string[];
}

/** PostgreSQL prints `IN` as `= ANY (ARRAY[...])`. MikroORM takes a lone `=` with a string for a list too. */
function labelsOf({ expression }: Check): string[] {
  const list = /\(ARRAY\[(.*)]\)/.exec(expression)?.[1] ?? / = (.*)/.exec(expression)?.[1] ?? "";
  return [...list.matchAll(/'((?:[^']|'')*)'::/g)].map(([, label = ""]) => label.replaceAll("''", "'"));
}

/** By column. */
export function enumChecksOf({ checks }: Table, { database }: OrmProfile): Map<string, EnumCheck> {
  if (database.engine !== "postgres") return new Map();
  return new Map(
    checks.flatMap((check) => {
      const [, cast, compared] = /^(?:\("?(\w+)"?\)::|"?(\w+)"? = )/.exec(check.expression) ?? [];
      const column = cast ?? compared;
      const labels = column === undefined ? [] : labelsOf(check);
      return column === undefined || labels.length === 0 ? [] : [[column, { check, labels }] as const];
    }),
  );
}
