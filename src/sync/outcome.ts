/** What became of a file. `kept` is an edited one that is no longer generated. */
export type Outcome = "created" | "updated" | "deleted" | "unchanged" | "kept";
