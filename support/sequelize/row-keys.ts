// Conditions that pick rows by their whole key, or by what they join.
import { literal, Op, type Model, type ModelStatic, type WhereOptions } from "sequelize";
import { keyText } from "./key-text.js";

export function classOf(row: Model): ModelStatic<Model> {
  return row.constructor as ModelStatic<Model>;
}

export function keyOf(row: Model): string {
  return keyText(...Object.values(row.where()));
}

export function without(rows: readonly Model[], others: readonly Model[]): Model[] {
  const keys = new Set(others.map(keyOf));
  return rows.filter((row) => !keys.has(keyOf(row)));
}

/** Picks these rows. In groups, since SQLite limits the depth of an expression. */
export function anyOf(rows: readonly Model[]): WhereOptions {
  const keys = rows.map((row) => row.where() as WhereOptions);
  const groups: WhereOptions[] = [];
  while (keys.length > 0) groups.push({ [Op.or]: keys.splice(0, 100) });
  return { [Op.or]: groups };
}

/** A key of `DataTypes`, or else the SQL of the type. */
export function typeName(model: ModelStatic<Model>, attribute: string): string {
  const type = model.getAttributes()[attribute]?.type as string | { key: string; sql?: string };
  return typeof type === "string" ? type : (type.sql ?? type.key);
}

/** A value without the padding of its own type, so that a column of another type takes it for the same. */
export function bareValue(row: Model, attribute: string): unknown {
  const value: unknown = row.getDataValue(attribute);
  if (typeof value !== "string") return value;
  const type = typeName(classOf(row), attribute);
  if (/^(CHAR|bpchar)$/.test(type)) return value.replace(/ +$/, "");
  return type === "DECIMAL" ? value.replace(/\.0+$/, "") : value;
}

/** A condition on a column: that it equals this attribute of one of the rows. */
export function sameValue(rows: readonly Model[], attribute: string): object {
  return { [Op.in]: rows.map((row): unknown => row.getDataValue(attribute)) };
}

/** The same for a column of another type, where only comparing the two columns gives what a join gives. */
export function sameAsColumn(rows: readonly Model[], attribute: string): object {
  const [first] = rows;
  if (!first) return sameValue(rows, attribute);
  const model = classOf(first);
  const field = model.getAttributes()[attribute]?.field ?? attribute;
  const generator = first.sequelize.getQueryInterface().queryGenerator as {
    selectQuery(...args: unknown[]): string;
  };
  const options = { attributes: [field], where: { [field]: sameValue(rows, attribute) } };
  const sql = generator.selectQuery(model.getTableName(), options, model);
  return { [Op.in]: literal(`(${sql.replace(/;$/, "")})`) };
}

/**
 * The lists of a `separate` include. Sequelize looks up each source's list in turn, by its key as text, so keys
 * that print alike share a queue.
 */
export function byPrintedKey(
  sourceKey: string,
  sources: readonly Model[],
  lists: readonly Model[][],
): object {
  const queues = new Map<string, Model[][]>();
  for (const [at, source] of sources.entries()) {
    const key = String(source.get(sourceKey));
    const queue = queues.get(key) ?? [];
    queue.push(lists[at] ?? []);
    queues.set(key, queue);
  }
  const result = {};
  for (const [key, queue] of queues) {
    let turn = 0;
    Object.defineProperty(result, key, { enumerable: true, get: () => queue[turn++ % queue.length] });
  }
  return result;
}
