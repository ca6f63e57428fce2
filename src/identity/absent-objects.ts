import { groupBy } from "../collections/maps.js";
import { ownMark, type KeptNames } from "../normalize/kept-names.js";
import { isJsonObject, type JsonObject, type JsonValue, type Manifest } from "../sync/manifest.js";
import { keptOf, NamedObjects, type KeptEntry, type NamedObject } from "./named-objects.js";

// Every run asks whether something has come back, so this loads no parser.

/** The code of a member on either side of its name, which may be another by the time that it is needed. */
export interface MemberText {
  readonly beforeName: string;
  readonly afterName: string;
  /** The comments that end its last line. */
  readonly comments: string;
}

/** A member in one file, as it was generated and as the user had it. */
export interface MemberEdit {
  readonly base: MemberText;
  readonly user: MemberText;
  /** The user's own imports that it needs. */
  readonly imports: string;
}

/** A table, column or foreign key that is gone, with what the user had made of it. */
export interface AbsentObject extends NamedObject {
  /** Of a class: the name that was kept for its file. */
  readonly file?: string | undefined;
  /** It went with its whole table, whose files stay on record and hold its edits. */
  readonly isWithTable?: boolean | undefined;
  readonly declaration?: MemberEdit | undefined;
  readonly mapping?: MemberEdit | undefined;
}

function hasTexts(json: JsonValue | undefined, ...keys: string[]): boolean {
  return isJsonObject(json) && keys.every((key) => typeof json[key] === "string");
}

function isEdit(json: JsonValue | undefined): boolean {
  if (!isJsonObject(json)) return json === undefined;
  const isText = (side: JsonValue | undefined): boolean =>
    hasTexts(side, "beforeName", "afterName", "comments");
  return hasTexts(json, "imports") && isText(json.base) && isText(json.user);
}

const entriesOf = (json: JsonValue | undefined): [string, JsonValue][] =>
  isJsonObject(json) ? Object.entries(json) : [];

/** An entry of another shape is passed over, as kept names are. */
export function readAbsent(json: JsonValue | undefined): AbsentObject[] {
  return entriesOf(json).flatMap(([group, objects]) =>
    entriesOf(objects).flatMap(([key, object]) => {
      const isValid =
        isJsonObject(object) &&
        hasTexts({ file: "", ...object }, "kind", "table", "name", "file") &&
        isEdit(object.declaration) &&
        isEdit(object.mapping);
      return isValid ? ({ ...object, group, key } as unknown as AbsentObject) : [];
    }),
  );
}

export function absentJson(objects: readonly AbsentObject[]): JsonObject {
  const groups = [...groupBy(objects, ({ group }) => group)].map(([group, own]) => [
    group,
    Object.fromEntries(own.map((object) => [object.key, { ...object, group: undefined, key: undefined }])),
  ]);
  return Object.fromEntries(groups) as JsonObject;
}

/** What the last run left behind. */
export interface LastRun {
  readonly manifest: Manifest | undefined;
  readonly kept: KeptNames | undefined;
  readonly absent: readonly AbsentObject[];
}

function keptEntries({ group, key, name, chosenBy, file }: AbsentObject): KeptEntry[] {
  const marks = { user: ["", ownMark], config: ["="], rules: [""] }[chosenBy ?? "rules"];
  const entries = marks.map((mark): KeptEntry => [group, mark + key, name]);
  return file === undefined ? entries : [...entries, [group, `file ${name}`, file]];
}

/**
 * The last run as if it had covered the tables that have come back since, so that their names and files are followed
 * like any others. `today` has the names that the catalog gives without that.
 */
export function withReturnedTables(last: LastRun, today: KeptNames): LastRun {
  const classes = last.absent.filter(({ kind, isWithTable }) => kind === "class" && isWithTable);
  if (!last.manifest || classes.length === 0) return last;
  const [before, after] = [new NamedObjects(last.kept), new NamedObjects(today)];
  const returned = classes.filter((object) => {
    // Another table that gets the name would get the file too, which the run has to ask about.
    const isTaken = object.chosenBy !== "user" && after.classNamed(object.name) !== undefined;
    return (
      (after.find(object) !== undefined || isTaken) && !before.find(object) && !before.classNamed(object.name)
    );
  });
  const tables = new Set<string | undefined>(returned.map(({ table }) => table));
  if (tables.size === 0) return last;
  const isBack = ({ isWithTable, table }: AbsentObject): boolean => isWithTable === true && tables.has(table);
  const files = [...last.manifest.files].map(
    ([path, record]) =>
      [
        path,
        tables.has(record.waitsFor) ? { ...record, kept: undefined, waitsFor: undefined } : record,
      ] as const,
  );
  return {
    manifest: { ...last.manifest, files: new Map(files) },
    kept: keptOf(last.kept, (entries) => [...entries, ...last.absent.filter(isBack).flatMap(keptEntries)]),
    absent: last.absent.filter((object) => !isBack(object)),
  };
}
