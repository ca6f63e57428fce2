// From the chosen safeguards to the hazards that each table has answered, and the corrections that a data source applies.
import type { Warning } from "../../diagnostics/warning.js";
import type { Entity } from "../../model/entity.js";
import { chooseSafeguards, type SafeguardChoice, type SafeguardUse } from "../safeguards.js";
import type { MappingContext } from "./context.js";
import type { TableMapping } from "./describe-table.js";
import type { Hazard } from "./hazards/hazard.js";
import type { Support } from "./mapping.js";
import { safeguards, type HazardsOf, type SafeguardName, type TypeormSafeguard } from "./safeguards.js";

export interface Answered extends Hazard {
  readonly safeguard: TypeormSafeguard;
}

/** A correction of a data source. */
export interface Step extends Support {
  readonly name: SafeguardName;
  /** The classes that it is kept to, if it is. */
  readonly only?: readonly Entity[];
}

export interface Plan {
  readonly hazardsOf: (table: TableMapping) => readonly Answered[];
  readonly has: (table: TableMapping, name: SafeguardName) => boolean;
  readonly steps: readonly Step[];
  readonly uses: readonly SafeguardUse[];
  /** Of the hazards that no safeguard answers, and of those that one answers with no guard for a plain `DataSource`. */
  readonly warnings: { readonly unanswered: readonly Warning[]; readonly unguarded: readonly Warning[] };
}

const none: readonly never[] = [];

function findHazards(tables: readonly TableMapping[], context: MappingContext): HazardsOf {
  const classes = tables.flatMap((table) => table.classes);
  const found = new Map<string, Map<string, readonly Hazard[]>>();
  for (const { name, engine, find } of safeguards) {
    if (engine && engine !== context.orm.database.engine) continue;
    const entries = classes.map((mapping) => [mapping.entity.name, [...find(mapping, context)]] as const);
    found.set(name, new Map(entries.filter(([, hazards]) => hazards.length > 0)));
  }
  return ({ name }, entity) => found.get(name)?.get(entity.name) ?? none;
}

function isWanted({ name }: TypeormSafeguard, choice: SafeguardChoice): boolean {
  return "only" in choice ? choice.only.includes(name) : !choice.allBut.includes(name);
}

export function stepOf({ name, file, argument }: TypeormSafeguard, context: MappingContext): Step {
  return { name, file, argument: argument?.(context) };
}

/** `isCorrectedAnyway` says that the corrections are installed even if no hazard calls for them. */
export function planSafeguards(
  tables: readonly TableMapping[],
  context: MappingContext,
  choice: SafeguardChoice,
  isCorrectedAnyway = false,
): Plan {
  const { entities } = context.index.model;
  const found = findHazards(tables, context);
  const chosen = chooseSafeguards(safeguards, entities, found, choice);
  const answered = new Map(tables.map(({ root }) => [root.tableId, [] as Answered[]]));
  const warnings = { unanswered: [] as Warning[], unguarded: [] as Warning[] };
  for (const safeguard of safeguards) {
    for (const entity of entities) {
      for (const hazard of found(safeguard, entity)) {
        const { because, reaches, warning } = hazard;
        const guard = hazard.guardsOnRequest && !isWanted(safeguard, choice) ? undefined : hazard.guard;
        const isAnswered = because !== undefined || isWanted(safeguard, choice);
        if (warning && !(isAnswered && guard))
          warnings[isAnswered ? "unguarded" : "unanswered"].push(warning);
        if (!isAnswered) continue;
        answered.get(entity.tableId)?.push({ ...hazard, guard, safeguard });
        if (reaches) answered.get(reaches.tableId)?.push({ safeguard });
      }
    }
  }

  const hazardsOf = ({ root }: TableMapping): readonly Answered[] => answered.get(root.tableId) ?? none;
  const has: Plan["has"] = (table, name) => hazardsOf(table).some(({ safeguard }) => safeguard.name === name);
  const callsForSubclass = ({ safeguard, isMinor }: Answered): boolean =>
    safeguard.scope !== "columns" && (!isMinor || "only" in choice);
  const isCorrected = isCorrectedAnyway || tables.some((table) => hazardsOf(table).some(callsForSubclass));
  const rows = chosen.rows.filter(({ scope }) => isCorrected || scope === "columns");
  const classesWith = ({ name }: TypeormSafeguard): Entity[] =>
    tables.filter((table) => has(table, name)).flatMap(({ classes }) => classes.map(({ entity }) => entity));
  return {
    hazardsOf,
    has,
    steps: rows
      .filter(({ scope }) => scope !== "columns")
      .map((row) => ({
        ...stepOf(row, context),
        only: row.scope || isWanted(row, choice) ? undefined : classesWith(row),
      })),
    uses: chosen.uses.filter(({ name }) => rows.some((row) => row.name === name)),
    warnings,
  };
}
