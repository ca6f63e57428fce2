import { explainBy, type Explanation, type Rule } from "../explanation.js";

const rules: readonly Rule[] = [
  [
    /^(ERR_MODULE_NOT_FOUND|MODULE_NOT_FOUND|ERR_DLOPEN_FAILED) |bindings file|NODE_MODULE_VERSION/,
    "the driver better-sqlite3 is not installed, or is not built for this version of Node",
    "Run npm install better-sqlite3, or npm rebuild better-sqlite3. Other engines and snapshots do not need it.",
  ],
  [
    /^SQLITE_NOTADB /,
    "the file is not a SQLite database",
    "Check the path. An encrypted database must be decrypted, and a SQL script loaded into a database.",
  ],
  [/^SQLITE_CORRUPT/, "the file is damaged", "Restore it, or try .recover in the sqlite3 shell."],
  // Nothing else makes SQLite wait.
  [
    /^ waited [\d.e-]+ s$/,
    "the database is locked",
    "Close the program that is writing to it, or raise --timeout.",
  ],
  [
    /^SQLITE_READONLY/,
    "it has a journal that cannot be used without writing",
    "Open it once with a program that may write to its folder, or copy it with its journal to such a folder.",
  ],
  [/^(SQLITE_CANTOPEN|SQLITE_PERM|EACCES)/, "the file cannot be opened", "Check that you may read it."],
];

export function explainFailure(error: unknown): Explanation | undefined {
  return explainBy(rules, error);
}
