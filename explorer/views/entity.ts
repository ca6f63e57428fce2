import type { InspectedEntity } from "../../src/inspect/inspection.js";
import { showNeighbourhood } from "../diagram/neighbourhood.js";
import {
  badge,
  code,
  fill,
  html,
  joined,
  multiline,
  row,
  section,
  table,
  viewHeader,
  wrappable,
  type Child,
} from "../dom.js";
import { joinText, originBadge, reasonText } from "../edge-text.js";
import { endsFrom, keyColumns, type Edge, type EdgeEnd, type ModelIndex } from "../model-index.js";
import { entityLink, hrefOf, type EntityRoute } from "../routes.js";
import type { Ticks } from "../ticks.js";
import { suggestionList } from "./suggestions.js";
import { warningList } from "./warnings.js";

function header(name: string, entity: InspectedEntity | undefined): HTMLElement {
  if (!entity)
    return viewHeader(wrappable(name), html("p", { class: "muted" }, "abstract class, with no table"));
  const facts = [
    [
      entity.kind === "table" || entity.kind.endsWith("view")
        ? entity.kind.replace("-", " ")
        : `${entity.kind} table`,
      " ",
      code(entity.table),
    ],
    entity.key.length === 0 ? "no key" : ["key ", joined(entity.key.map(code), " + ")],
    ...(entity.parent === undefined ? [] : [["inherits from ", entityLink(entity.parent)]]),
    ...(entity.readOnly ? [badge("read-only")] : []),
  ];
  return viewHeader(
    wrappable(name),
    html("p", { class: "muted" }, joined(facts, " · ")),
    entity.comment !== undefined && html("p", { class: "comment" }, multiline(entity.comment)),
  );
}

function columnsSection(model: ModelIndex, entity: InspectedEntity): HTMLElement {
  const { name, properties, uniqueKeys = [] } = entity;
  const key = keyColumns(entity);
  const held = model
    .edgesOf(name)
    .filter(({ kind, dependent }) => kind !== "many-to-many" && dependent.entity === name);
  const rows = properties.map(({ name, column, type, tsType, nullable, comment }) => {
    const targets = held.filter(({ dependent }) => dependent.columns.includes(column));
    const keys = [
      key.includes(column) && badge("key", "accent"),
      uniqueKeys.some((columns) => columns.length === 1 && columns[0] === column) && badge("unique"),
      [...new Set(targets.map(({ principal }) => principal.entity))].map((target) =>
        html("span", {}, "→\u00a0", entityLink(target)),
      ),
    ];
    const cells = [
      [code(column), comment !== undefined && html("p", { class: "comment muted" }, multiline(comment))],
      [code(type), nullable && html("span", { class: "muted" }, " null")],
      code(name),
      tsType !== undefined && code(tsType),
      html("div", { class: "keys" }, keys),
    ];
    return row(cells, { "data-member": name });
  });
  const hasTypes = properties.some(({ tsType }) => tsType !== undefined);
  const composite = uniqueKeys.filter((columns) => columns.length > 1);
  return section(
    "Columns",
    properties.length,
    rows.length > 0 && table(["Column", "Database type", "Property", hasTypes ? "Type" : "", "Keys"], rows),
    composite.map((columns) =>
      html("p", { class: "aside" }, "Unique together: ", joined(columns.map(code), " + ")),
    ),
    entity.parent !== undefined &&
      model.entities.get(entity.parent)?.table === entity.table &&
      html("p", { class: "aside" }, "It inherits its other columns from ", entityLink(entity.parent), "."),
  );
}

const multiplicities = { "1": "one", "0..1": "zero or one", "*": "many" };

function relationshipRow(edge: Edge, near: EdgeEnd, far: EdgeEnd): HTMLElement {
  const inheritance = far === edge.principal ? "parent" : "subclass";
  const amount =
    edge.kind === "inheritance" || !far.multiplicity ? inheritance : multiplicities[far.multiplicity];
  const cells = [
    near.navigation === undefined ? html("span", { class: "muted" }, "none") : code(near.navigation),
    [html("span", { class: "muted" }, `${amount} `), entityLink(far.entity)],
    joinText(edge),
    [reasonText(edge), originBadge(edge)],
  ];
  return row(cells, { "data-member": near.navigation });
}

function relationshipsSection(name: string, edges: readonly Edge[]): HTMLElement {
  const ends = edges.flatMap((edge) => {
    const { near, far } = endsFrom(name, edge);
    return [{ edge, near, far }, ...(far.entity === name ? [{ edge, near: far, far: near }] : [])];
  });
  const holdsKey = ({ edge, near }: (typeof ends)[number]): number =>
    Number(near === edge.dependent && edge.kind !== "many-to-many");
  const rows = ends
    .sort((a, b) => holdsKey(b) - holdsKey(a) || a.far.entity.localeCompare(b.far.entity, "en"))
    .map(({ edge, near, far }) => relationshipRow(edge, near, far));
  return section("Relationships", edges.length, table(["Navigation", "Leads to", "Join", "Reason"], rows));
}

function accessorsSection({ accessors }: InspectedEntity): Child {
  const rows = accessors.map(({ name, targets }) =>
    row([code(name), joined(targets.map(entityLink), " | ")], { "data-member": name }),
  );
  return rows.length > 0 && section("Accessors", rows.length, table(["Accessor", "Leads to"], rows));
}

export function showEntity(
  main: HTMLElement,
  model: ModelIndex,
  { name, member }: EntityRoute,
  ticks: Ticks,
): void {
  const entity = model.entities.get(name);
  const edges = model.edgesOf(name);
  if (!entity && edges.length === 0) {
    return fill(
      main,
      viewHeader("No such entity", html("p", {}, "This model has no class ", code(name), ".")),
    );
  }
  const warnings = model.warnings.filter((one) => model.subjectsOf(one).includes(name));
  const suggestions = model.suggestions.filter((one) => model.subjectsOf(one).includes(name));
  const configLink = html(
    "a",
    { href: hrefOf({ view: "suggestions" }) },
    "See the config for the ticked ones",
  );
  const neighbourhood = html("div");
  fill(
    main,
    header(name, entity),
    neighbourhood,
    warnings.length > 0 && section("Warnings", warnings.length, warningList(model, warnings)),
    entity && [columnsSection(model, entity), accessorsSection(entity)],
    suggestions.length > 0 &&
      section(
        "Suggestions",
        suggestions.length,
        suggestionList(model, suggestions, ticks),
        html("p", { class: "aside" }, configLink),
      ),
    edges.length > 0 ? relationshipsSection(name, edges) : section("Relationships", 0),
  );
  if (edges.length > 0) showNeighbourhood(neighbourhood, model, name);
  if (member === undefined) return;
  const found = main.querySelector(`[data-member="${CSS.escape(member)}"]`);
  found?.classList.add("found");
  found?.scrollIntoView({ block: "center" });
}
