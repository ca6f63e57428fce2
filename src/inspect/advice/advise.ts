import type { Catalog } from "../../catalog/catalog.js";
import type { Model } from "../../model/model.js";
import type { Advice } from "../inspection.js";
import { suggestBaseClass } from "./base-class.js";
import { suggestLookups } from "./lookups.js";
import { suggestOneOf } from "./one-of.js";
import { suggestPolymorphic } from "./polymorphic.js";
import { suggestReferences } from "./references.js";
import { linksWithoutKey, mutualReferences } from "./schema-smells.js";
import { survey } from "./survey.js";
import { suggestTablePerHierarchy } from "./table-per-hierarchy.js";
import { suggestTablePerType } from "./table-per-type.js";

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
  const surveyed = survey(catalog, model);
  return advisers.flatMap((adviser) => adviser(surveyed));
}
