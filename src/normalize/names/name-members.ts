import { mustGet } from "../../collections/maps.js";
import type { Warning } from "../../diagnostics/warning.js";
import {
  configError,
  doubtUnknownName,
  pathTo,
  unknownNameError,
  type UnknownName,
} from "../config-error.js";
import type { TableConfig } from "../options.js";
import type { Structure } from "../structure.js";
import type { MappedTable } from "../tables/mapped-table.js";
import { applyRenames, assignNames, configuredNames, type Names } from "./assign-names.js";
import { withNumber, type Claim, type ConfiguredName, type Namespace } from "./claim.js";
import { isIdentifier, objectMembers } from "./legal-names.js";
import { planMembers, type MemberPlan, type TableMembers } from "./member-plan.js";
import type { NameKeeper } from "./name-keeper.js";

export interface MemberNames extends MemberPlan {
  /** Nothing for a member that the config leaves out. */
  nameOf(table: MappedTable, claim: Claim): string | undefined;
}

interface NamedTable {
  readonly names: Names;
  readonly renames: Map<Claim, ConfiguredName>;
}

function defaultNames(
  table: MappedTable,
  members: TableMembers,
  namespace: Namespace,
  keeper: NameKeeper,
): NamedTable {
  const claims = [...members.columns.values(), ...members.others];
  const renames = configuredNames(claims);
  const wanted = new Set(
    Object.values(table.config.navigations ?? {}).filter((wish) => typeof wish === "string"),
  );
  for (const { name } of renames.values()) wanted.add(name);
  return { names: assignNames(claims, namespace, keeper, wanted), renames };
}

/** The tables that would have more navigations if nothing were left out of this run. */
function tablesWithLostNavigations({ index, unmapped, references }: Structure): Set<string> {
  const lost = unmapped.filter(({ dependent, targetId }) => !dependent.selected || index.isOutside(targetId));
  const possibleLinks = new Set(lost.map(({ dependent }) => dependent));
  const acrossLinks = references.filter(({ dependent }) => possibleLinks.has(dependent));
  return new Set([
    ...lost.flatMap(({ dependent, targetId }) => [dependent.id, targetId]),
    ...acrossLinks.map(({ principal }) => principal.id),
  ]);
}

interface Wish {
  readonly claim: Claim;
  readonly path: string;
  readonly wish: NonNullable<TableConfig["navigations"]>[string];
}

/** The entries of `navigations`, each with the member that it names. */
function wishesOf(
  table: MappedTable,
  members: TableMembers,
  named: NamedTable,
  doubt: (unknown: UnknownName) => void,
): Wish[] {
  if (!table.config.navigations) return [];
  const byName = new Map(
    members.others.map((claim) => [claim.configured?.name ?? mustGet(named.names, claim), claim]),
  );
  return Object.entries(table.config.navigations).flatMap(([name, wish]) => {
    const path = pathTo(table.path, "navigations", name);
    const claim = byName.get(name);
    if (!claim) doubt({ path, problem: `${table.id} has no navigation`, name, known: [...byName.keys()] });
    return claim ? { claim, path, wish } : [];
  });
}

/** The members that are left out, each with the place in the config that says so. */
function omissions(wishes: readonly Wish[], plan: MemberPlan, structure: Structure): Map<Claim, string> {
  const omitted = new Map<Claim, string>();
  const withOpposite = new Map<Claim, string>();
  for (const { claim, path, wish } of wishes) {
    if (typeof wish === "string") continue;
    omitted.set(claim, path);
    if (wish !== false && wish.omit === "both") withOpposite.set(claim, path);
  }
  for (const ends of withOpposite.size > 0 ? [...plan.ofReference.values(), ...plan.ofLink.values()] : []) {
    const path = withOpposite.get(ends[0]) ?? withOpposite.get(ends[1]);
    if (path !== undefined) for (const end of ends) omitted.set(end, path);
  }
  for (const reference of structure.bases.values()) {
    const path = mustGet(plan.ofReference, reference)
      .map((end) => omitted.get(end))
      .find(Boolean);
    if (path === undefined) continue;
    const problem = `it joins the subtype ${reference.dependent.id} to its base, so it cannot be left out.`;
    throw configError(path, problem, "Remove the entry, or remove the subtype from inheritance.");
  }
  return omitted;
}

/** Gives default names first, because the config knows a navigation by the name that it would have. */
export function nameMembers(
  structure: Structure,
  reserved: readonly string[],
  keeper: NameKeeper,
  warnings: Warning[],
): MemberNames {
  const unusable = new Set([...objectMembers, ...reserved]);
  const namespace: Namespace = {
    kind: "property",
    isLegal: isIdentifier,
    isReserved: (name) => unusable.has(name),
    numbered: withNumber,
  };
  const plan = planMembers(structure, keeper.style.rules);
  const incomplete = tablesWithLostNavigations(structure);
  for (const { dependent, targetId, localId } of structure.unmapped) {
    if (structure.index.isOutside(targetId)) keeper.carryOver(dependent.id, localId);
  }

  const tables = new Map<MappedTable, NamedTable>();
  const wishes = [...plan.tables].flatMap(([table, members]) => {
    const named = defaultNames(table, members, namespace, keeper);
    tables.set(table, named);
    const own = wishesOf(table, members, named, (unknown) => {
      if (!structure.index.isPartial && !incomplete.has(table.id)) throw unknownNameError(unknown);
      warnings.push(doubtUnknownName(unknown));
    });
    for (const { claim, path, wish } of own)
      if (typeof wish === "string") named.renames.set(claim, { name: wish, path });
    return own;
  });

  const omitted = omissions(wishes, plan, structure);
  for (const [table, { names, renames }] of tables) {
    for (const claim of mustGet(plan.tables, table).others.filter((other) => omitted.has(other))) {
      names.delete(claim);
      renames.delete(claim);
    }
    applyRenames(names, renames, namespace, keeper);
  }
  return { ...plan, nameOf: (table, claim) => tables.get(table)?.names.get(claim) };
}
