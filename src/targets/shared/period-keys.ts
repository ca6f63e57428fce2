import type { Table } from "../../catalog/table.js";

/** No ORM can declare `WITHOUT OVERLAPS` or `PERIOD`, so a migration would drop such a key or make it a plain one. */
export function periodKey({ primaryKey, indexes, periodForeignKeys = [] }: Table): string | undefined {
  const name = [primaryKey, ...indexes].find((key) => key?.withoutOverlaps)?.name ?? periodForeignKeys[0];
  return name && `the key ${name}, which is over a period`;
}
