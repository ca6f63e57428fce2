import type { Catalog } from "../../catalog/catalog.js";
import { tableId } from "../../catalog/table-id.js";
import { isWithin } from "../../collections/sets.js";
import type { Model } from "../../model/model.js";
import { uniqueKeys } from "../../normalize/tables/unique-keys.js";
import type { Advice } from "../inspection.js";
import { suggestBaseClass } from "./base-class.js";
import { suggestLookups } from "./lookups.js";
import { suggestOneOf } from "./one-of.js";
import { suggestPolymorphic } from "./polymorphic.js";
import { suggestReferences } from "./references.js";
import { adviceContext, type AdviceContext } from "./advice-context.js";
import { suggestTablePerHierarchy } from "./table-per-hierarchy.js";
import { suggestTablePerType } from "./table-per-type.js";

function linksWithoutKey({ catalog, model }: AdviceContext): Advice[] {
  const owners = model.entities.flatMap(({ navigations }) => navigations).filter(({ owner }) => owner);
  return owners.flatMap((navigation) => {
    if (navigation.kind !== "many-to-many") return [];
    const columns = [...navigation.near.columns, ...navigation.far.columns].map(({ column }) => column);
    if (uniqueKeys(navigation.linkTable, catalog.engine).some((key) => isWithin(key.columns, columns)))
      return [];
    return {
      code: "link-table-without-key",
      object: tableId(catalog, navigation.linkTable),
      message: `This link table has no key, so it can hold a pair twice. Consider a primary key on (${columns.join(", ")}).`,
    };
  });
}

function mutualReferences({ model }: AdviceContext): Advice[] {
  const tableIds = new Map(model.entities.map((entity) => [entity.name, entity.tableId]));
  const edges = new Map<string, { from: string; to: string; columns: string; required: boolean }>();
  for (const { kind, dependent, principal } of model.relationships) {
    const [from = "", to = ""] = [tableIds.get(dependent.entity), tableIds.get(principal.entity)];
    if (kind === "many-to-many" || edges.get(`${from}\0${to}`)?.required) continue;
    edges.set(`${from}\0${to}`, {
      from,
      to,
      columns: dependent.columns.join(", "),
      required: principal.multiplicity === "1",
    });
  }
  return [...edges.values()].flatMap(({ from, to, columns, required }) => {
    const back = from < to ? edges.get(`${to}\0${from}`) : undefined;
    if (!back) return [];
    const consequence =
      required && back.required
        ? "Both keys are required, so neither row can be inserted first unless a constraint is deferred."
        : "These are two relationships. If one was meant, keep one of the keys and make it unique.";
    const message = `It points at ${to} through ${columns}, which points back through ${back.columns}. ${consequence}`;
    return { code: "mutual-references", object: from, message };
  });
}

// Where two could speak of one column or table, the one with the better evidence comes first.
const advisers = [
  linksWithoutKey,
  mutualReferences,
  suggestOneOf,
  suggestPolymorphic,
  suggestReferences,
  suggestLookups,
  suggestTablePerType,
  suggestTablePerHierarchy,
  suggestBaseClass,
];

export function advise(catalog: Catalog, model: Model): Advice[] {
  const surveyed = adviceContext(catalog, model);
  return advisers.flatMap((adviser) => adviser(surveyed));
}
