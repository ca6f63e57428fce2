import type { Product } from "../../catalog/catalog.js";

/** How the servers of this family differ in what their catalogs hold. */
export interface Server {
  readonly product: Extract<Product, "MySQL" | "MariaDB">;
  readonly version: string;
  /** `COLUMN_DEFAULT` is SQL text, not a raw value. https://mariadb.com/kb/en/information-schema-columns-table/ */
  readonly printsDefaultsAsSql: boolean;
  /** Expressions come with one more layer of backslashes. */
  readonly escapesExpressions: boolean;
  /** Each byte of an expression comes as a Latin-1 character, because the server converts it as binary data. */
  readonly garblesExpressions: boolean;
  readonly hasGeneratedColumns: boolean;
  readonly hasIndexExpressions: boolean;
  readonly hasInvisibleIndexes: boolean;
  readonly hasReferenceSystems: boolean;
  readonly hasChecks: boolean;
}

/** `banner` is `VERSION()`. MariaDB is known by its name, as the numbers of the two overlap. */
export function serverOf(banner: string): Server {
  const isMariaDb = /mariadb/i.test(banner);
  // For the sake of old clients, MariaDB and proxies before it may put 5.5.5 in front.
  const version = /\d+(\.\d+)*/.exec(isMariaDb ? banner.replace(/^5\.5\.5-(?=\d)/, "") : banner)?.[0] ?? "0";
  const [major = 0, minor = 0, patch = 0] = version.split(".").map(Number);
  const since = (...first: [number, number, number]): boolean =>
    (major - first[0] || minor - first[1] || patch - first[2]) >= 0;
  // TiDB gives the number of a MySQL release, and then its own.
  const tidbMajor = Number(/TiDB-v(\d+)/i.exec(banner)?.[1] ?? 0);
  return {
    product: isMariaDb ? "MariaDB" : "MySQL",
    version,
    printsDefaultsAsSql: isMariaDb && since(10, 2, 7),
    escapesExpressions: !isMariaDb && since(8, 0, 0),
    garblesExpressions: !isMariaDb && since(8, 0, 0) && !/TiDB/i.test(banner),
    hasGeneratedColumns: isMariaDb ? since(10, 2, 5) : since(5, 7, 6),
    hasIndexExpressions: (!isMariaDb && since(8, 0, 13)) || tidbMajor >= 5,
    hasInvisibleIndexes: isMariaDb ? since(10, 6, 0) : since(8, 0, 0),
    hasReferenceSystems: !isMariaDb && since(8, 0, 3) && !/TiDB/i.test(banner),
    hasChecks: isMariaDb ? since(10, 3, 10) || (since(10, 2, 22) && !since(10, 3, 0)) : since(8, 0, 16),
  };
}
