import { rewriting } from "./correction.js";

/** The end of ``(`a`, `b`) in ((?, ?))``, where a type may wrap a value in a function. */
const singleRowList = /`\) in \((\((?:\?|\w+\(\?\))(?:, ?(?:\?|\w+\(\?\)))+\))\)/g;

/**
 * In a list of one row, MySQL 8 compares a `bigint` with its text as a double. So beyond 2^53, the key of one row
 * finds its neighbour. With `=`, and in a longer list, it compares them exactly.
 */
export const singleRowLists = rewriting((sql) => sql.replace(singleRowList, "`) = $1"));
