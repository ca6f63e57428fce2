import type { Configuration, MetadataStorage } from "@mikro-orm/core";
import { onQuery, type Correction } from "./correction.js";

/** The end of ``(`a`, `b`) in ((?, ?))``, where a type may wrap a value in a function. */
const singleRowList = /`\) in \((\((?:\?|\w+\(\?\))(?:, ?(?:\?|\w+\(\?\)))+\))\)/g;

function compareWithEquals(config: Configuration): void {
  onQuery(config, (sql) => sql.replace(singleRowList, "`) = $1"));
}

/**
 * In a list of one row, MySQL 8 compares a `bigint` with its text as a double. So beyond 2^53, the key of one row
 * finds its neighbour. With `=`, and in a longer list, it compares them exactly.
 */
export const singleRowLists: Correction = {
  extend: (Driver) =>
    class extends Driver {
      override setMetadata(metadata: MetadataStorage): void {
        super.setMetadata(metadata);
        compareWithEquals(this.config);
      }
    },
  guard: compareWithEquals,
};
