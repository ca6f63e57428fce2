import type { Catalog } from "../catalog/catalog.js";
import { groupBy } from "../collections/maps.js";
import type { Model } from "../model/model.js";
import { compactNoun, sliceWords } from "../normalize/names/key-words.js";
import { splitWords } from "../words/case.js";
import { adviceContext } from "./advice/advice-context.js";
import { suggestColumnSettings } from "./advice/column-settings.js";
import { inferableColumns, sureReferences } from "./advice/references.js";

/** The settings that would change a model for the better. */
export interface ConfigHints {
  /** The columns that are sure to be undeclared foreign keys. */
  readonly inferable: readonly string[];
  /** Whether `relations.infer` would make foreign keys of just those. */
  readonly mayInfer: boolean;
  /** Whether some columns look as if they had a role or were secret, and none is configured so. */
  readonly lacksRoles: boolean;
  /** A word for `naming.stripPrefixes`. */
  readonly prefix?: string;
}

const fewestPrefixed = 3;

/** A first word that nearly all classes have. Where it is a table's whole name, as `order` is, it is no prefix. */
export function commonPrefix({ entities }: Model): string | undefined {
  const tables = entities.filter(({ table }) => !table.kind.endsWith("view"));
  const prefixed = tables.filter(({ table }) => splitWords(table.name).length > 1);
  for (const [word, sharing] of groupBy(prefixed, ({ table }) =>
    sliceWords(table.name, 0, 1).toLowerCase(),
  )) {
    const unstripped = sharing.filter(({ name }) => splitWords(name)[0]?.toLowerCase() === word);
    if (unstripped.length < Math.max(fewestPrefixed, tables.length * 0.8)) continue;
    if (!tables.some(({ table }) => compactNoun(table.name) === compactNoun(word))) return word;
  }
  return undefined;
}

export function configHints(model: Model, infersWidely: boolean): ConfigHints {
  const entities = model.entities.filter(({ table }) => !table.kind.endsWith("view"));
  const tables = [...new Set(entities.map(({ table }) => table))];
  const catalog: Catalog = { ...model.database, schemas: [], tables, enums: [], warnings: [] };
  const context = adviceContext(catalog, model);
  const inferable = sureReferences(context).map(({ object }) => object);
  const hasRoles = entities.some(({ properties }) => properties.some(({ role, hidden }) => role ?? hidden));
  return {
    inferable,
    mayInfer: inferable.join("\0") === inferableColumns(context, infersWidely).join("\0"),
    lacksRoles: !hasRoles && suggestColumnSettings(context).length > 0,
    prefix: commonPrefix(model),
  };
}
