import type { Entity } from "../../../src/model/entity.js";
import type { Instance } from "../adapter.js";
import type { Subject } from "../checks/subject.js";
import { pairUp, type Edit } from "./changes.js";
import { Inserts } from "./inserts.js";
import { sampleOf, smallTable } from "./reads.js";

/**
 * Tries each write on each of the first rows, and a change of each type of column. In a large schema or table the
 * three kinds of write take one row each.
 */
export async function checkWrites(subject: Subject, entity: Entity, isLargeSchema: boolean) {
  const sample = sampleOf(subject, entity);
  let objects: Instance[] = [];
  await subject.check(`load ${entity.name}`, [entity], async () => {
    objects = await subject.orm.find(entity.name, { where: sample.where });
    return undefined;
  });
  const lines = await subject.dumper.linesOf(entity.table, sample.sql);
  const spansTables =
    entity.inheritance?.strategy === "table-per-type" && subject.project.adapter.inheritsTables;
  const all = pairUp(subject, entity, objects, lines).filter(
    ({ object }) => spansTables || object.$class === entity.name,
  );
  if (all.length === 0) return void subject.skipped.push(`write ${entity.name}`);
  const writes = new Inserts(subject, entity, all);
  const isThorough = !isLargeSchema && subject.sizes.get(entity)! <= smallTable;
  const rowsFor = (turn: number) => (isThorough ? all.slice(0, 5) : [all[turn % all.length]!]);

  for (const row of rowsFor(0)) await writes.checkChange(row, writes.editsOf(row));
  const last = all.at(-1)!;
  const byType = new Map<string, Edit[]>();
  for (const edit of writes.editsOf(last).slice(1)) {
    const { column } = edit.property;
    const kind = writes.linked.has(column.name) ? "reference" : subject.meaning.kind(column);
    if (!isThorough && kind !== "reference" && kind !== "timestamp") continue;
    const type = isThorough ? `${kind} ${column.type.raw}` : kind;
    byType.set(type, [...(byType.get(type) ?? []), edit]);
  }
  for (const edits of byType.values()) await writes.checkChange(last, edits);
  const [text] = writes.editsOf(last);
  if (isThorough && all.length > 2 && typeof text?.value === "string")
    await writes.checkJointChange(all.slice(-2), text);
  // Where a subtype extends its base, one object is several rows. The hierarchies' own tests cover those.
  if (spansTables) return;
  for (const row of rowsFor(3)) await writes.checkRemoval(row);
  await writes.checkInserts(rowsFor(2), isThorough);
}
