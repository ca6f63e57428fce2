import type { ForeignKey } from "../../catalog/table.js";
import { sortedBy } from "../../collections/order.js";
import type { Condition, UnionAccessor } from "../../model/navigation.js";
import type { Relationship } from "../../model/relationship.js";
import type { ConfiguredName } from "../names/claim.js";
import { uniqueKeyWithin, type MappedTable } from "../tables/mapped-table.js";

export type Constant = Omit<Condition, "property">;

/** What is known of a foreign key, declared or not, before its cardinality is. */
export interface ReferenceFacts {
  readonly dependent: MappedTable;
  readonly principal: MappedTable;
  readonly columns: readonly string[];
  readonly targetColumns: readonly string[];
  readonly origin: Relationship["origin"];
  readonly foreignKey?: ForeignKey;
  readonly constants?: readonly Constant[];
  /** One of the owners of a polymorphic id column. */
  readonly polymorphic?: boolean;
  /** The config's word on the cardinality, and its names for the two navigations. */
  readonly kind?: "one-to-one" | "one-to-many";
  readonly name?: ConfiguredName;
  readonly inverse?: ConfiguredName;
}

export interface Reference extends ReferenceFacts {
  /** Unique within the dependent table. */
  readonly localId: string;
  readonly id: string;
  readonly oneToOne: boolean;
  readonly reason: string;
}

/** A union accessor to be. It follows its references forwards, or backwards when it is over subtypes. */
export interface Union {
  readonly table: MappedTable;
  readonly over: UnionAccessor["over"];
  readonly columns: readonly string[];
  readonly references: readonly Reference[];
  readonly name?: ConfiguredName;
}

function quoted(column: string): string {
  return /^\w+$/.test(column) ? column : JSON.stringify(column);
}

/** `(vehicle_id)->public.vehicle(id)`: the same however the constraint is named and its pairs are ordered. */
export function localIdOf(columns: readonly string[], targetId: string, targets: readonly string[]): string {
  if (columns.length === 1) return `(${quoted(columns[0] ?? "")})->${targetId}(${quoted(targets[0] ?? "")})`;
  const pairs = columns.map((column, position) => ({
    from: quoted(column),
    to: quoted(targets[position] ?? ""),
  }));
  const sorted = sortedBy(pairs, (pair) => `${pair.from} ${pair.to}`);
  return `(${sorted.map((pair) => pair.from).join()})->${targetId}(${sorted.map((pair) => pair.to).join()})`;
}

/** The columns of a side, with those that a constant fixes. */
export function withConstants(facts: ReferenceFacts, side: Constant["on"]): readonly string[] {
  const own = side === "dependent" ? facts.columns : facts.targetColumns;
  if (!facts.constants) return own;
  return [...own, ...facts.constants.filter(({ on }) => on === side).map(({ column }) => column)];
}

export function toReference(facts: ReferenceFacts): Reference {
  const constants = (facts.constants ?? []).map(
    ({ column, value }) => `[${quoted(column)}=${JSON.stringify(value)}]`,
  );
  const localId =
    localIdOf(facts.columns, facts.principal.id, facts.targetColumns) + constants.sort().join("");
  const columns = withConstants(facts, "dependent");
  const key = uniqueKeyWithin(facts.dependent, columns);
  const oneToOne = facts.kind === undefined ? key !== undefined : facts.kind === "one-to-one";
  const proof = key
    ? `${key.description} covers ${key.columns.join(", ")}`
    : `no unique key lies within ${columns.join(", ")}`;
  const reason = oneToOne === (key !== undefined) ? proof : "the config says so";
  return { localId, id: facts.dependent.id + localId, oneToOne, reason, ...facts };
}

export function isSelected(reference: Reference): boolean {
  return reference.dependent.selected && reference.principal.selected;
}
