// Makes the corrections hold under any DataSource, for the entities that import corrections.ts and no others.
import { DataSource } from "typeorm";
import { correct, type CorrectedEntity, type Correction } from "./correct.js";

/** TypeORM has no hook for the moment when its metadata is built, so this wraps the method that builds it. */
export function correctEveryDataSource(
  corrections: readonly Correction[],
  entities: readonly CorrectedEntity[],
): void {
  const prototype = DataSource.prototype as object as { buildMetadatas: (this: DataSource) => Promise<void> };
  const { buildMetadatas } = prototype;
  prototype.buildMetadatas = async function () {
    await buildMetadatas.call(this);
    correct(this, corrections, entities, "listed");
  };
}
