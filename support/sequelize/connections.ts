// Reaches the connections of one Sequelize instance. The driver's own settings stay as they are.
import type { Sequelize } from "sequelize";

export interface PgClient {
  getTypeParser(id: number): (text: string) => unknown;
  setTypeParser(id: number, parse: (text: string) => unknown): void;
  query<Row>(sql: string, values?: unknown[]): Promise<{ rows: Row[] }>;
}

/** Calls `prepare` once for each connection, also for those that are open already. */
export function prepareConnections<Connection extends object>(
  sequelize: Sequelize,
  name: string,
  prepare: (connection: Connection) => void | Promise<void>,
): void {
  const prepared = new WeakSet<object>();
  sequelize.removeHook("afterPoolAcquire", name);
  sequelize.addHook("afterPoolAcquire", name, async (connection) => {
    if (prepared.has(connection as Connection)) return;
    prepared.add(connection as Connection);
    await prepare(connection as Connection);
  });
}
