import { addTo, groupBy } from "../src/collections/maps.js";
import { isSameSet } from "../src/collections/sets.js";
import type { Warning } from "../src/diagnostics/warning.js";
import type { Advice, InspectedEntity, Inspection } from "../src/inspect/inspection.js";
import type { Relationship, RelationshipEnd } from "../src/model/relationship.js";

export interface EdgeEnd extends Omit<RelationshipEnd, "multiplicity"> {
  /** Absent between a class and its parent, where no key joins them. */
  readonly multiplicity?: RelationshipEnd["multiplicity"];
}

/** A line of the diagram: a relationship, or a class's tie to its parent, which is then the principal. */
export interface Edge extends Pick<Relationship, "reason" | "linkTable"> {
  readonly kind: Relationship["kind"] | "inheritance";
  readonly origin?: Relationship["origin"];
  readonly principal: EdgeEnd;
  readonly dependent: EdgeEnd;
}

/** The inspection, arranged for look-up. */
export interface ModelIndex {
  readonly inspection: Inspection;
  readonly entities: ReadonlyMap<string, InspectedEntity>;
  /** The entities, and the abstract classes that they inherit from, by name. */
  readonly classes: readonly string[];
  readonly edges: readonly Edge[];
  readonly suggestions: readonly Advice[];
  /** Would-be suggestions that sampled rows speak against. */
  readonly refuted: readonly Advice[];
  /** The warnings, and the advice that no config can follow. */
  readonly warnings: readonly Advice[];
  edgesOf(name: string): readonly Edge[];
  /** The entities that a warning or a suggestion is about. */
  subjectsOf(note: Warning): readonly string[];
}

export function keyColumns({ key, properties }: InspectedEntity): string[] {
  return key.flatMap((name) => properties.find((property) => property.name === name)?.column ?? []);
}

function collectEdges({ relationships }: Inspection, entities: ModelIndex["entities"]): Edge[] {
  const joinedToParent = new Set<string>();
  const edges = relationships.map((relationship): Edge => {
    const { kind, principal, dependent } = relationship;
    const child = entities.get(dependent.entity);
    const sharesKey =
      kind === "one-to-one" &&
      child?.parent === principal.entity &&
      isSameSet(dependent.columns, keyColumns(child));
    if (!sharesKey) return relationship;
    joinedToParent.add(child.name);
    return {
      ...relationship,
      kind: "inheritance",
      reason: `the config makes it a subtype, and ${relationship.reason}`,
    };
  });
  for (const { name, parent, table } of entities.values()) {
    if (parent === undefined || joinedToParent.has(name)) continue;
    const parentTable = entities.get(parent)?.table;
    edges.push({
      kind: "inheritance",
      principal: { entity: parent, columns: [] },
      dependent: { entity: name, columns: [] },
      reason:
        parentTable === undefined
          ? `the abstract class ${parent} declares columns that ${table} shares with other tables`
          : parentTable === table
            ? `both classes are stored in ${table}`
            : `${table} shares the key of ${parentTable}`,
    });
  }
  return edges;
}

/** A note's object starts with the id of a table, as in `sales.order.total` or `sales.order(shop_id)`. */
function subjectFinder({ entities, relationships }: Inspection): ModelIndex["subjectsOf"] {
  const byTable = new Map<string, string[]>();
  for (const { table, name } of entities) addTo(byTable, table, name);
  for (const { linkTable, principal, dependent } of relationships) {
    if (linkTable === undefined || byTable.has(linkTable)) continue;
    byTable.set(linkTable, [...new Set([principal.entity, dependent.entity])]);
  }
  return ({ object }) => {
    const ends = [...object.matchAll(/[.( ]|$/g)].map(({ index }) => index).reverse();
    return ends.map((end) => byTable.get(object.slice(0, end))).find(Boolean) ?? [];
  };
}

export function indexModel(inspection: Inspection): ModelIndex {
  const entities = new Map(inspection.entities.map((entity) => [entity.name, entity]));
  const edges = collectEdges(inspection, entities);
  const edgesByClass = new Map<string, Edge[]>();
  for (const edge of edges) {
    for (const name of new Set([edge.principal.entity, edge.dependent.entity]))
      addTo(edgesByClass, name, edge);
  }
  const advice = groupBy(inspection.advice, ({ config, refuted }) =>
    refuted ? "refuted" : config ? "suggestion" : "warning",
  );
  return {
    inspection,
    entities,
    classes: [...new Set([...entities.keys(), ...edgesByClass.keys()])].sort(new Intl.Collator("en").compare),
    edges,
    suggestions: advice.get("suggestion") ?? [],
    refuted: advice.get("refuted") ?? [],
    warnings: [...inspection.warnings, ...(advice.get("warning") ?? [])],
    edgesOf: (name) => edgesByClass.get(name) ?? [],
    subjectsOf: subjectFinder(inspection),
  };
}

/** An edge's two ends as one of its classes sees them. For a self reference, the dependent is the near one. */
export function endsFrom(name: string, { principal, dependent }: Edge): { near: EdgeEnd; far: EdgeEnd } {
  return dependent.entity === name
    ? { near: dependent, far: principal }
    : { near: principal, far: dependent };
}
