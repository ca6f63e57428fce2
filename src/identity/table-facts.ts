import { createHash } from "node:crypto";
import type { Engine } from "../catalog/catalog.js";
import type { ForeignKey, Table } from "../catalog/table.js";
import { groupBy } from "../collections/maps.js";
import { memoize, once } from "../collections/memoize.js";
import type { Model } from "../model/model.js";
import type { TableFacts } from "../sync/manifest.js";

// What the manifest records of a table. Every run that writes needs this, so it loads no parser.

interface IncomingKey {
  readonly from: Table;
  readonly key: ForeignKey;
}

/** Something with a name of its own, which stays when its table or columns are renamed. */
export interface Constraint {
  readonly kind: "primary key" | "index" | "foreign key" | "incoming key" | "sequence";
  readonly name: string;
  readonly columns: readonly string[];
  /** A new one would get this name too, so it may have been dropped and made again. */
  readonly hasDefaultName: boolean;
}

/** The kinds whose names no second table of a schema can have. */
const schemaWide: Readonly<Record<Engine, readonly Constraint["kind"][]>> = {
  postgres: ["incoming key", "primary key", "index", "sequence"],
  mysql: ["incoming key", "foreign key"],
  sqlite: ["incoming key", "index"],
  mssql: ["incoming key", "primary key", "foreign key"],
};

export const identifiesTable = ({ kind }: Constraint, engine: Engine): boolean =>
  schemaWide[engine].includes(kind);

const shortHash = (value: unknown): string =>
  createHash("sha1").update(JSON.stringify(value)).digest("base64url").slice(0, 8);

/** PostgreSQL's names, which it cuts at 63 bytes, and those of MySQL and MariaDB. */
function isDefaultName(name: string, table: Table, columns: readonly string[]): boolean {
  const stem = name.replace(/_(pkey|fkey|key|idx|seq)\d*$/, "");
  return (
    [table.name, [table.name, ...columns].join("_")].includes(stem) ||
    Buffer.byteLength(name) === 63 ||
    /(^|_ibfk_)\d+$/.test(name) ||
    [name, name.replace(/_\d+$/, "")].includes(columns[0] ?? "")
  );
}

function constraintsOf(table: Table, incoming: readonly IncomingKey[]): Constraint[] {
  const own = (
    kind: Constraint["kind"],
    name: string | undefined,
    columns: readonly string[],
  ): Constraint | [] =>
    name === undefined ? [] : { kind, name, columns, hasDefaultName: isDefaultName(name, table, columns) };
  return [
    own("primary key", table.primaryKey?.name, table.primaryKey?.columns ?? []),
    ...table.indexes.map(({ name, parts }) =>
      own(
        "index",
        name,
        parts.flatMap(({ column }) => column ?? []),
      ),
    ),
    ...table.foreignKeys.map(({ name, columns }) => own("foreign key", name, columns)),
    ...table.columns.map(({ name, identity, default: value }) => {
      const call = identity === "serial" && value?.kind === "sequence" ? value.sql : "";
      return own("sequence", /([^'".]+)"?'/.exec(call.slice(call.indexOf("'") + 1))?.[1], [name]);
    }),
    ...incoming.map(({ from, key: { name, columns, targetColumns } }): Constraint | [] =>
      name === undefined
        ? []
        : {
            kind: "incoming key",
            name: `${from.name}.${name}`,
            columns: targetColumns,
            hasDefaultName: isDefaultName(name, from, columns),
          },
    ),
  ].flat();
}

/** A hash of a constraint, with the name, place and type of each column. `formerNames` undoes renames of columns. */
export function constraintHash(
  { kind, name, columns }: Constraint,
  table: Table,
  formerNames?: ReadonlyMap<string, string>,
): string {
  const described = columns.map((column) => {
    const place = table.columns.findIndex((one) => one.name === column);
    return [formerNames?.get(column) ?? column, place, table.columns[place]?.type.raw];
  });
  return shortHash([kind, name, described]);
}

/** With the link tables that have no entity. */
function mappedTables({ entities }: Model): Table[] {
  const links = entities.flatMap(({ navigations }) =>
    navigations.flatMap((one) => (one.kind === "many-to-many" ? one.linkTable : [])),
  );
  return [...new Set([...entities.map(({ table }) => table), ...links])];
}

/** By name alone, since the names of schemas differ between copies of a MySQL database. */
function incomingKeys(model: Model): (table: Table) => readonly IncomingKey[] {
  const byTarget = once(() => {
    const all = mappedTables(model).flatMap((from) => from.foreignKeys.map((key) => ({ from, key })));
    return groupBy(all, ({ key }) => key.target.name);
  });
  return ({ name }) => byTarget().get(name) ?? [];
}

export function tableConstraints(model: Model): (table: Table) => readonly Constraint[] {
  const keysTo = incomingKeys(model);
  return memoize((table) => constraintsOf(table, keysTo(table)));
}

/** For each class, hashes of what the catalog says of its table and of the foreign keys that lead to it. */
export function tableFacts(model: Model): (className: string | undefined) => TableFacts | undefined {
  const keysTo = incomingKeys(model);
  const byName = once(() => new Map(model.entities.map(({ name, table }) => [name, table])));
  return memoize((className) => {
    const table = byName().get(className ?? "");
    if (!table) return undefined;
    const own = table.foreignKeys.map((key) => ({ ...key, target: key.target.name }));
    const incoming = keysTo(table).map(({ from, key }) => [
      from.name,
      key.columns,
      from.primaryKey,
      from.indexes,
    ]);
    const hashes = constraintsOf(table, keysTo(table)).map((one) => constraintHash(one, table));
    return {
      facts: shortHash([{ ...table, schema: "", foreignKeys: own }, incoming]),
      constraints: hashes.sort().join(" ") || undefined,
    };
  });
}
