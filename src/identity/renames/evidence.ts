import type { Catalog } from "../../catalog/catalog.js";
import type { Table } from "../../catalog/table.js";
import type { Model } from "../../model/model.js";
import type { Conflict } from "../../sync/sync-plan.js";
import type { MemberRenames } from "../editor-renames.js";
import type { EditAtStake } from "../edits-at-stake.js";
import type { FolderCode } from "../folder-code.js";
import type { NamedObject, NamedObjects, SchemaRenames } from "../named-objects.js";
import type { Constraint } from "../table-facts.js";

/** The config's `renames`. */
export interface StatedRenames {
  readonly tables?: Readonly<Record<string, string>>;
  readonly columns?: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

export interface Evidence {
  readonly code: FolderCode;
  readonly catalog: Catalog;
  readonly model: Model;
  /** The names of the last run, and those that the catalog gives today. */
  readonly before: NamedObjects;
  readonly after: NamedObjects;
  /** What was gone in the last run, and so is no new name for something else. */
  readonly absent: readonly NamedObject[];
  readonly stated: StatedRenames;
  readonly renamesIn: (className: string) => MemberRenames;
}

export interface Inquiry extends Evidence {
  readonly tables: ReadonlyMap<string, Table>;
  readonly constraintsOf: (table: Table) => readonly Constraint[];
  readonly atStake: (renames: SchemaRenames) => EditAtStake | undefined;
}

/** New names by old ones, and a conflict for each rename that is in doubt and matters. */
export interface Found {
  readonly renamed: Map<string, string>;
  readonly conflicts: Conflict[];
}

export const isCalled = (id: string, name: string): boolean => {
  const plain = id.replaceAll('"', "");
  return id === name || plain === name || plain.endsWith(`.${name}`) || name.endsWith(`.${plain}`);
};

export function ask({ path, subject }: EditAtStake, doubt: string, statement: StatedRenames): Conflict {
  const renames = JSON.stringify(statement, undefined, 1).replace(/\n */g, " ");
  const reason = [
    `You edited or use ${subject}. ${doubt}`,
    `If it was renamed, put this in the config, and your code follows: \`renames: ${renames}\``,
    "If it was not, run with --force, which takes it as a drop and an add and moves none of your code.",
  ];
  return { path, reason: reason.join("\n  ") };
}

/** The hashes of the constraints that a table had in the last run. */
export function recordedConstraints({ code, before }: Evidence, id: string): Set<string> {
  const paths = before.classesOf(id).flatMap(({ name }) => code.paths.get(name) ?? []);
  return new Set(paths.flatMap((path) => code.records.get(path)?.constraints?.split(" ") ?? []));
}
