// Changes how one Sequelize instance reads fields, under its `mysql` dialect and its `mariadb` one.
import type { Sequelize } from "sequelize";
import { prepareConnections } from "./connections.js";
import { requireMethods } from "./internals.js";

interface Field {
  type: string;
  string(): string | null;
  isSet?(): boolean;
}

type TypeCast = (field: Field, next: () => unknown) => unknown;

interface Options {
  dateStrings?: unknown;
  decimalAsNumber?: unknown;
  typeCast?: TypeCast;
}

interface Connection {
  config?: Options;
  query(sql: string | object, ...rest: unknown[]): unknown;
}

const optionsByConnection = new WeakMap<Connection, Options>();

/** The `mariadb` driver hides a connection's options, so each query is given these, which start out the same. */
function mariadbOptions(sequelize: Sequelize, connection: Connection): Options {
  const known = optionsByConnection.get(connection);
  if (known) return known;
  const manager = sequelize.connectionManager;
  const { _typecast } = manager.constructor as unknown as { _typecast: TypeCast };
  const options = { typeCast: _typecast.bind(manager), ...sequelize.config.dialectOptions };
  const query = connection.query.bind(connection);
  connection.query = (sql, ...rest) =>
    query({ typeCast: options.typeCast, ...(typeof sql === "string" ? { sql } : sql) }, ...rest);
  optionsByConnection.set(connection, options);
  return options;
}

/** Wraps the `typeCast` of each connection. */
export function castFields(
  sequelize: Sequelize,
  name: string,
  wrap: (usual: TypeCast, options: Options) => TypeCast,
): void {
  requireMethods(name, sequelize.connectionManager.constructor, "_typecast");
  prepareConnections<Connection>(sequelize, name, (connection) => {
    const isMariadb = sequelize.getDialect() === "mariadb";
    const options = isMariadb ? mariadbOptions(sequelize, connection) : connection.config;
    if (typeof options?.typeCast === "function") options.typeCast = wrap(options.typeCast, options);
  });
}

/** The `mariadb` driver would round a `decimal` to a number, and split a `set`. The models have both as text. */
export function readDecimalsAndSets(sequelize: Sequelize): void {
  if (sequelize.getDialect() !== "mariadb") return;
  castFields(sequelize, "readDecimalsAndSets", (usual, { decimalAsNumber }) => (field, next) => {
    const isText = (field.type.endsWith("DECIMAL") && !decimalAsNumber) || field.isSet?.();
    return usual(field, isText ? () => field.string() : next);
  });
}
