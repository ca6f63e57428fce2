import type { Sequelize } from "sequelize";

/** Calls `prepare` once for each connection of this instance. The driver's own settings stay as they are. */
export function prepareConnections<Connection extends object>(
  sequelize: Sequelize,
  name: string,
  prepare: (connection: Connection) => void | Promise<void>,
): void {
  // The first also reaches connections that are open already, but older releases lack it.
  const event = ("afterPoolAcquire" in sequelize ? "afterPoolAcquire" : "afterConnect") as "afterConnect";
  const prepared = new WeakSet<object>();
  sequelize.removeHook(event, name);
  sequelize.addHook(event, name, async (connection) => {
    if (prepared.has(connection as Connection)) return;
    prepared.add(connection as Connection);
    await prepare(connection as Connection);
  });
}
