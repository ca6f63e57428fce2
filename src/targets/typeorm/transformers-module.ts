import type { SourceModule } from "../../render/source-module.js";
import type { TableMapping } from "./describe-table.js";

const formerlyTogether =
  /^(comparable|filled-keys|postgres-interval|sqlite-integer-text|mysql-transformers)$/;

/** Mappings of the user's own may import these transformers from the one file that had those of every engine. */
export function transformersModule(tables: readonly TableMapping[]): SourceModule[] {
  const used = tables
    .flatMap(({ classes }) => classes.flatMap(({ columns }) => columns))
    .flatMap(({ type, transformers = [] }) =>
      [...transformers, type.transformer].map((one) => one?.file ?? ""),
    );
  const hasTimes = used.some((file) => /^(utc|zoned)-time$/.test(file));
  const files = new Set([
    ...(hasTimes ? ["comparable"] : []),
    ...used.filter((file) => formerlyTogether.test(file)),
  ]);
  const text = [...files]
    .sort()
    .map((file) => `export * from "./${file}.js";`)
    .join("\n");
  return files.size === 0
    ? []
    : [{ fileName: "support/typeorm/transformers", frame: "support", imports: [], statements: [{ text }] }];
}
