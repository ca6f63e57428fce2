import type { Engine } from "../catalog/catalog.js";
import type { CatalogReader } from "./catalog-reader.js";
import type { Connect } from "./open-connection.js";
import type { SampleDialect } from "./shared/tally-query.js";

interface Registration {
  /** What its URLs start with. */
  readonly schemes: readonly string[];
  load(): Promise<[{ readonly connect: Connect }, { readonly readCatalog: CatalogReader }]>;
  loadSampling(): Promise<{ readonly sampleDialect: SampleDialect }>;
}

export const engines: Readonly<Record<Engine, Registration>> = {
  postgres: {
    schemes: ["postgres", "postgresql", "pgsql", "pg"],
    load: () => Promise.all([import("./postgres/connect.js"), import("./postgres/read-catalog.js")]),
    loadSampling: () => import("./postgres/sample.js"),
  },
  mysql: {
    schemes: ["mysql", "mysql2", "mariadb"],
    load: () => Promise.all([import("./mysql/connect.js"), import("./mysql/read-catalog.js")]),
    loadSampling: () => import("./mysql/sample.js"),
  },
  mssql: {
    schemes: ["mssql", "sqlserver", "sqlsrv"],
    load: () => Promise.all([import("./mssql/connect.js"), import("./mssql/read-catalog.js")]),
    loadSampling: () => import("./mssql/sample.js"),
  },
  sqlite: {
    schemes: ["sqlite", "sqlite3", "file"],
    load: () => Promise.all([import("./sqlite/connect.js"), import("./sqlite/read-catalog.js")]),
    loadSampling: () => import("./sqlite/sample.js"),
  },
};

export function engineOfScheme(scheme: string): Engine | undefined {
  return (Object.keys(engines) as Engine[]).find((engine) => engines[engine].schemes.includes(scheme));
}
