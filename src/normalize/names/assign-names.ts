import { groupBy, mustGet } from "../../collections/maps.js";
import { configError } from "../config-error.js";
import { slotsOf, type Claim, type ConfiguredName, type Namespace } from "./claim.js";
import type { NameKeeper } from "./name-keeper.js";
import type { NameStyle } from "./name-style.js";

export type Names = Map<Claim, string>;

/** Gives the name to the claim if it is free. */
type Take = (claim: Claim, name: string) => boolean;

/** Whether the best of the rivals for one name differ only in their qualifiers, so that none should have it. */
function isTie(rivals: readonly Claim[]): boolean {
  const best = rivals[0];
  return rivals.some((rival) => rival.rank === best?.rank && rival.qualifier !== best.qualifier);
}

function byRank(left: Claim, right: Claim): number {
  return left.rank - right.rank;
}

/** Every claim tries its preferred name before any tries an alternative, and a number comes last. */
function nameNewcomers(
  newcomers: readonly Claim[],
  namespace: Namespace,
  style: NameStyle,
  take: Take,
): void {
  const losers: Claim[] = [];
  groupBy(newcomers, (claim) => claim.preferred(style)).forEach((rivals, name) => {
    const best = rivals.length > 1 && isTie(rivals.sort(byRank)) ? undefined : rivals[0];
    const winner = best && take(best, name) ? best : undefined;
    if (winner && rivals.length === 1) return;
    for (const claim of rivals) if (claim !== winner) losers.push(claim);
  });
  const counts = new Map<string, number>();
  for (const claim of losers.sort(byRank)) {
    const name = claim.preferred(style);
    if (claim.alternatives(style).some((alternative) => take(claim, alternative)) || take(claim, name))
      continue;
    let count = counts.get(name) ?? 2;
    if (!namespace.isLegal(namespace.numbered(name, count)))
      throw new Error(`No number makes "${name}" a legal name.`);
    while (!take(claim, namespace.numbered(name, count))) count++;
    counts.set(name, count + 1);
  }
}

/**
 * Names the claims that the config does not: by their kept names where those still serve, else anew.
 * `renamed` has the names that the config gives in this namespace.
 */
export function assignNames(
  claims: readonly Claim[],
  namespace: Namespace,
  keeper: NameKeeper,
  renamed: ReadonlySet<string>,
): Names {
  const names: Names = new Map();
  const taken = new Set<string>();
  const isFree = (slot: string): boolean => !taken.has(slot) && !namespace.isReserved(slot);
  const take: Take = (claim, name) => {
    const slots = claim.slots?.(name);
    if (!isFree(name) || slots?.every(isFree) === false || !namespace.isLegal(name)) return false;
    taken.add(name);
    slots?.forEach((slot) => taken.add(slot));
    names.set(claim, name);
    return true;
  };

  const newcomers = claims.filter((claim) => {
    if (claim.configured) return false;
    const kept = keeper.recall(claim);
    return kept === undefined || !take(claim, kept);
  });
  // A newcomer makes way for a rename that was there before it.
  for (const claim of renamed.size > 0 ? claims : []) {
    const name = keeper.recallRename(claim);
    if (name !== undefined && renamed.has(name)) for (const slot of slotsOf(claim, name)) taken.add(slot);
  }
  nameNewcomers(newcomers, namespace, keeper.style, take);
  // In the order of the claims, so that the manifest does not show which came first.
  claims.forEach((claim) => claim.configured ?? keeper.keep(claim, mustGet(names, claim)));
  return names;
}

/** Puts the config's names in place, and refuses one that is not legal or that something else has. */
export function applyRenames(
  names: Names,
  renames: ReadonlyMap<Claim, ConfiguredName>,
  namespace: Namespace,
  keeper: NameKeeper,
): void {
  if (renames.size === 0) return;
  const holders = new Map<string, string>();
  for (const [claim, name] of names) {
    if (renames.has(claim)) continue;
    for (const slot of slotsOf(claim, name)) holders.set(slot, `${name}, which comes from ${claim.group}`);
  }
  for (const [claim, { name, path }] of renames) {
    const hint = "Choose another name.";
    if (!namespace.isLegal(name))
      throw configError(path, `"${name}" is not a legal ${namespace.kind} name.`, hint);
    for (const slot of slotsOf(claim, name)) {
      if (namespace.isReserved(slot))
        throw configError(path, `"${name}" is reserved by the language or the target.`, hint);
      const holder = holders.get(slot);
      if (holder)
        throw configError(
          path,
          `"${name}" clashes with ${holder}.`,
          "Choose another name, or rename the other too.",
        );
    }
    for (const slot of slotsOf(claim, name)) holders.set(slot, path);
    names.set(claim, name);
    keeper.keepRename(claim, name);
  }
}

export function configuredNames(claims: readonly Claim[]): Map<Claim, ConfiguredName> {
  const renames = new Map<Claim, ConfiguredName>();
  for (const claim of claims) if (claim.configured) renames.set(claim, claim.configured);
  return renames;
}

/** Both steps, for a namespace in which no rename depends on a default name. */
export function nameScope(claims: readonly Claim[], namespace: Namespace, keeper: NameKeeper): Names {
  const renames = configuredNames(claims);
  const names = assignNames(
    claims,
    namespace,
    keeper,
    new Set([...renames.values()].map(({ name }) => name)),
  );
  applyRenames(names, renames, namespace, keeper);
  return names;
}
