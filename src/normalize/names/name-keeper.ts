import { sortedBy } from "../../collections/order.js";
import { ownMark, plainKey, type KeptNames } from "../kept-names.js";
import type { NamingConfig } from "../options.js";
import type { Claim } from "./claim.js";
import { nameStyle, type NameStyle, type NamingRules } from "./name-style.js";

/** Recalls the names of the last run, and collects those of this one. */
export interface NameKeeper {
  readonly style: NameStyle;
  /** The name that the claim had, unless a change of `naming` bears on it. */
  recall(claim: Claim): string | undefined;
  /** The name that the config gave the claim in the last run. */
  recallRename(claim: Claim): string | undefined;
  keep(claim: Claim, name: string): void;
  keepRename(claim: Claim, name: string): void;
  /** The ids of the last run's groups. */
  readonly groups: readonly string[];
  entriesOf(group: string): [key: string, name: string][];
  /** Passes on the entries of objects that this run leaves out. */
  carryOver(group: string, keyPrefix: string): void;
  result(): KeptNames;
}

function ownValue<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

function proposals(claim: Claim, style: NameStyle): string {
  return [claim.preferred(style), ...claim.alternatives(style)].join(" ");
}

/** Without a prototype any key is safe, and the engine does not work out a layout for each table. */
function emptyRecord(): Record<string, string> {
  return Object.create(null) as Record<string, string>;
}

export function nameKeeper(
  naming: NamingConfig,
  kept: KeptNames | undefined,
  rules: NamingRules,
): NameKeeper {
  const style = nameStyle(naming, rules);
  const options = JSON.stringify(naming);
  const earlierStyle =
    kept && JSON.stringify(kept.naming ?? {}) !== options ? nameStyle(kept.naming ?? {}, rules) : undefined;
  const groups = new Map<string, Record<string, string>>();

  const read = (group: string, key: string): string | undefined =>
    ownValue(ownValue(kept?.tables, group), key);
  const withOwnNames = new Set(
    Object.entries(kept?.tables ?? {}).flatMap(([group, names]) =>
      Object.keys(names).some((key) => key.startsWith(ownMark)) ? group : [],
    ),
  );
  const ownName = ({ group, key }: Claim): string | undefined =>
    withOwnNames.has(group) ? read(group, ownMark + plainKey(key)) : undefined;
  const entriesOf = (group: string): [string, string][] =>
    Object.entries(ownValue(kept?.tables, group) ?? {});
  function write(group: string, key: string, name: string): void {
    let names = groups.get(group);
    if (!names) groups.set(group, (names = emptyRecord()));
    names[key] = name;
  }

  return {
    style,
    entriesOf,
    groups: Object.keys(kept?.tables ?? {}),
    recall(claim) {
      const own = ownName(claim);
      if (own !== undefined) return own;
      if (earlierStyle && proposals(claim, earlierStyle) !== proposals(claim, style)) return undefined;
      return read(claim.group, claim.key);
    },
    recallRename: (claim) => read(claim.group, `=${claim.key}`),
    keep(claim, name) {
      write(claim.group, claim.key, name);
      if (name === ownName(claim)) write(claim.group, ownMark + plainKey(claim.key), name);
    },
    keepRename: (claim, name) => write(claim.group, `=${claim.key}`, name),
    carryOver(group, keyPrefix) {
      // Names given under other rules cannot be passed on as if they followed these.
      if (earlierStyle) return;
      for (const [key, name] of entriesOf(group))
        if (key.startsWith(keyPrefix) || key.startsWith(ownMark + keyPrefix)) write(group, key, name);
    },
    result() {
      const tables = Object.fromEntries(sortedBy(groups, (entry) => entry[0]));
      return options === "{}" ? { tables } : { naming, tables };
    },
  };
}
