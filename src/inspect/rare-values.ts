import { NotSampledError, type CountRows, type RareValue, type RowTest } from "../catalog/row-sample.js";
import { tableId } from "../catalog/table-id.js";
import type { Table } from "../catalog/table.js";
import { mustGet } from "../collections/maps.js";
import { warning, type Warning } from "../diagnostics/warning.js";
import type { Entity } from "../model/entity.js";
import type { Model } from "../model/model.js";
import type { LinkSide } from "../model/navigation.js";
import { typeFamily } from "../normalize/types/type-family.js";
import { inSample, rowsIn } from "./advice/finding.js";
import { foundIn, stored } from "./advice/sample-keys.js";
import type { Advice } from "./inspection.js";

/** Some rows hold a rare value. */
export interface RareValueFinding extends Advice {
  readonly code: RareValue;
  /** The classes that would meet it. */
  readonly entities: readonly string[];
}

/** One query, and what it may find. */
interface Search {
  readonly table: Table;
  readonly entities: readonly Entity[];
  readonly tests: () => RowTest[];
  readonly signs: readonly {
    readonly code: RareValue;
    readonly columns: readonly string[];
    readonly message: string;
    readonly showsIn: (passed: readonly boolean[]) => boolean;
  }[];
}

function zeroDateSearch(entity: Entity): Search {
  const columns = entity.properties
    .filter(({ column }) => /^(date|datetime|timestamp)$/.test(column.type.name))
    .map(({ column }) => column.name);
  return {
    table: entity.table,
    entities: [entity],
    tests: () => columns.map((column) => ({ kind: "zero-date", column })),
    signs: columns.map((column, at) => ({
      code: "zero-date",
      columns: [column],
      message: "It holds dates with a month or day of 0.",
      showsIn: (passed) => passed[at] === true,
    })),
  };
}

/** `entities` begins with the one that the key points at. */
function keySearch(table: Table, key: LinkSide, entities: readonly [Entity, Entity], model: Model): Search {
  const target = entities[0].table;
  const columns = key.columns.map(({ column }) => column);
  const targetColumns = key.columns.map(({ targetColumn }) => targetColumn);
  // MySQL and SQLite let any session switch the check off.
  const mayDangle =
    /mysql|sqlite/.test(model.database.engine) || !key.foreignKey || key.foreignKey.unverified;
  const texts = table.columns
    .filter(({ name, type }) => columns.includes(name) && typeFamily(type) === "text" && !type.enum)
    .map(({ name }) => name);
  const dangling = {
    code: "dangling-key",
    columns,
    message: `It holds keys that name no row of ${target.name}.`,
    showsIn: ([isFound, ...rest]: readonly boolean[]) =>
      !isFound && rest.slice(0, columns.length).every((isFilled) => isFilled),
  } as const;
  const respelled = {
    code: "respelled-key",
    columns,
    message: `It holds keys that differ from those of ${target.name} in case, accents or padding.`,
    showsIn: (passed: readonly boolean[]) => passed[0] === true && passed.at(-1) === false,
  } as const;
  function tests(): RowTest[] {
    const found = foundIn(target, targetColumns, columns);
    const filled = columns.map((column) => ({ kind: "filled", column }) as const);
    return [found, ...filled, ...(texts.length > 0 ? [{ ...found, spelledAlike: texts }] : [])];
  }
  return {
    table,
    entities,
    tests,
    signs: [...(mayDangle ? [dangling] : []), ...(texts.length > 0 ? [respelled] : [])],
  };
}

function searchesOf(model: Model): Search[] {
  const byName = new Map(model.entities.map((entity) => [entity.name, entity]));
  return model.entities.flatMap((entity) => [
    ...(model.database.engine === "mysql" ? [zeroDateSearch(entity)] : []),
    ...entity.navigations.flatMap((navigation) => {
      const target = mustGet(byName, navigation.target);
      if (navigation.kind !== "many-to-many") {
        // A key with a condition is meant to name no row of this target in some rows.
        const isPlain = navigation.owner && navigation.conditions.length === 0;
        return isPlain ? [keySearch(entity.table, navigation, [target, entity], model)] : [];
      }
      const { owner, linkEntity, linkTable, near, far } = navigation;
      if (!owner || linkEntity !== undefined) return [];
      return [
        keySearch(linkTable, near, [entity, target], model),
        keySearch(linkTable, far, [target, entity], model),
      ];
    }),
  ]);
}

/** Looks through the first rows of each table for the values that only a safeguard would handle. */
export async function findRareValues(
  model: Model,
  count: CountRows,
): Promise<{ findings: RareValueFinding[]; warnings: Warning[] }> {
  const findings: RareValueFinding[] = [];
  const warnings: Warning[] = [];
  for (const { table, entities, tests, signs } of searchesOf(model).filter(({ signs }) => signs.length > 0)) {
    const id = tableId(model.database, table);
    try {
      const groups = await count({ table: stored(table), tests: tests() });
      for (const { code, columns, message, showsIn } of signs) {
        const rows = rowsIn(groups.filter(({ passed }) => showsIn(passed)));
        if (rows === 0) continue;
        const evidence = `${inSample(groups)}, ${rows} ${rows === 1 ? "has" : "have"} one.`;
        const object = columns.length === 1 ? `${id}.${columns.join()}` : id;
        findings.push({ code, object, message, evidence, entities: entities.map(({ name }) => name) });
      }
    } catch (error) {
      if (!(error instanceof NotSampledError)) throw error;
      const message = `It was not searched for rare values, because ${error.message}.`;
      if (error.isFailure) warnings.push(warning("not-sampled", id, message));
    }
  }
  return { findings, warnings };
}
