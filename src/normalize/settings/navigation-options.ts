import type { Warning } from "../../diagnostics/warning.js";
import type { Model } from "../../model/model.js";
import type { Navigation } from "../../model/navigation.js";
import type { OrmOptions } from "../../model/orm-options.js";
import { pathTo } from "../config-error.js";
import type { NavigationSettings } from "../options.js";
import type { TableIndex } from "../tables/table-index.js";
import { isBookkeeping } from "../tables/tool-tables.js";
import { matchMembers } from "./member-globs.js";

/** The model with the options of `navigations`, whose keys are the names that the code has. */
export function withNavigationOptions(
  model: Model,
  globs: Readonly<Record<string, NavigationSettings>>,
  index: TableIndex,
  warnings: Warning[],
): Model {
  if (Object.keys(globs).length === 0) return model;
  const holders = model.entities.map(({ name, navigations }) => {
    return { item: navigations, name, members: navigations.map((one) => one.name) };
  });
  const leavesOutTables = [...index.byId.values()].some(
    ({ selected, table }) => !selected && !isBookkeeping(table),
  );
  const scope = { holders, kind: "navigation", isPartial: index.isPartial || leavesOutTables } as const;

  const given = new Map<Navigation, OrmOptions>();
  for (const [key, { options = {} }] of Object.entries(globs)) {
    const { matches } = matchMembers(key, pathTo("navigations", key), scope, warnings);
    if (Object.keys(options).length === 0) continue;
    for (const [navigations, name] of matches) {
      const navigation = navigations.find((one) => one.name === name);
      if (navigation) given.set(navigation, { ...given.get(navigation), ...options });
    }
  }
  const entities = model.entities.map((entity) => ({
    ...entity,
    navigations: entity.navigations.map((one) =>
      given.has(one) ? { ...one, options: given.get(one) } : one,
    ),
  }));
  return { ...model, entities };
}
