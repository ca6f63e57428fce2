import { groupBy } from "../collections/maps.js";
import type { Relationship } from "../model/relationship.js";
import type { InspectedEntity, Inspection } from "./inspection.js";

const leftEnds = { "1": "||", "0..1": "|o", "*": "}o" };
const rightEnds = { "1": "||", "0..1": "o|", "*": "o{" };

/** Mermaid has no escapes for quoted text, so only the characters of an identifier go between quotes. */
function quoted(name: string): string {
  return `"${name.replace(/[^\p{ID_Continue}$]/gu, "_")}"`;
}

/** A type or a property as one word. Mermaid would take `pk`, `fk` or `uk` for a mark. */
function word(text: string): string {
  const plain = text.replace(/[^\p{L}\p{N}()[\]]|[\u0080-\u00bf]/gu, "_");
  return /^[\p{L}_]/u.test(plain) && !/^[pfu]k\b/i.test(plain) ? plain : `_${plain}`;
}

function entityLines(entity: InspectedEntity, held: readonly Relationship[]): string[] {
  const foreign = new Set(
    held.flatMap(({ kind, dependent }) => (kind === "many-to-many" ? [] : dependent.columns)),
  );
  const attributes = entity.properties.map(({ name, column, type }) => {
    const marks = [...(entity.key.includes(name) ? ["PK"] : []), ...(foreign.has(column) ? ["FK"] : [])];
    return `    ${word(type || "any")} ${word(name)} ${marks.join(", ")}`.trimEnd();
  });
  return [`  ${quoted(entity.name)} {`, ...attributes, "  }"];
}

/** A dotted line is one that the database does not declare. */
function relationshipLine({ principal, dependent, origin }: Relationship): string {
  const line =
    leftEnds[principal.multiplicity] +
    (origin === "foreign-key" ? "--" : "..") +
    rightEnds[dependent.multiplicity];
  const label = dependent.navigation ?? principal.navigation ?? "";
  return `  ${quoted(principal.entity)} ${line} ${quoted(dependent.entity)} : ${quoted(label)}`;
}

/** Subclasses that share a table have no relationship to show their parent. */
function subclassLines(entities: readonly InspectedEntity[]): string[] {
  const tables = new Map(entities.map(({ name, table }) => [name, table]));
  return entities.flatMap(({ name, parent, table }) =>
    parent !== undefined && tables.get(parent) === table
      ? `  ${quoted(parent)} ||..o| ${quoted(name)} : "subclass"`
      : [],
  );
}

export function mermaidLines({ entities, relationships }: Inspection): string[] {
  const held = groupBy(relationships, ({ dependent }) => dependent.entity);
  return [
    "erDiagram",
    ...entities.flatMap((entity) => entityLines(entity, held.get(entity.name) ?? [])),
    ...relationships.map(relationshipLine),
    ...subclassLines(entities),
  ];
}
