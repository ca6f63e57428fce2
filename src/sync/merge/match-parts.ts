import { ts } from "ts-morph";
import { groupBy } from "../../collections/maps.js";
import type { Part, RecordedPart } from "../syntax/part.js";
import type { DecoratorKin } from "./decorator-kin.js";

/** The versions of one part: as last generated, as it is on disk, and as generated now. */
export interface Match {
  readonly base?: RecordedPart | undefined;
  readonly user?: Part | undefined;
  readonly generated?: Part | undefined;
  /** More of the user's parts that have the name that `generated` wants, such as a setter beside a getter. */
  readonly rivals?: readonly Part[];
}

const byKey = ({ key }: RecordedPart): string => key;

/**
 * Pairs parts that are alike, then those with one label, then those that `mayPair` lets go by their order, and last
 * a decorator with its kin.
 */
function pair<Left extends RecordedPart>(
  left: readonly Left[],
  right: readonly Part[],
  { kinOf }: DecoratorKin,
  mayPair: (left: readonly Left[], right: readonly Part[]) => boolean,
): Map<Left, Part> {
  const pairs = new Map<Left, Part>();
  const taken = new Set<Part>();
  function pass(keyOf: (part: RecordedPart) => string, accepts: typeof mayPair): void {
    if (pairs.size === left.length || pairs.size === right.length) return;
    const candidates = groupBy(
      right.filter((part) => !taken.has(part)),
      keyOf,
    );
    for (const [key, group] of groupBy(
      left.filter((part) => !pairs.has(part)),
      keyOf,
    )) {
      const others = candidates.get(key);
      if (!others || !accepts(group, others)) continue;
      for (const [index, part] of group.entries()) {
        const other = others[index];
        if (!other) break;
        pairs.set(part, other);
        taken.add(other);
      }
    }
  }
  pass(
    ({ outline }) => outline,
    () => true,
  );
  pass(
    ({ key, body }) => `${key}=${body}`,
    () => true,
  );
  pass(
    ({ key, label }) => `${key}#${label}`,
    (group, others) => group[0]?.label !== "" || mayPair(group, others),
  );
  pass(byKey, mayPair);
  const areKin: typeof mayPair = (group, others) =>
    group.length === 1 && others.length === 1 && group[0]?.key !== others[0]?.key;
  pass((part) => `${kinOf(part) ?? part.key}#${part.label}`, areKin);
  pass((part) => kinOf(part) ?? part.key, areKin);
  return pairs;
}

/** Whether the language lets several siblings have this key. */
function isRepeatable({ role, key, node }: Part): boolean {
  if (node && ts.isExpressionStatement(node)) return true;
  return role === "comment" || role === "decorator" || key === "";
}

/** Follows the parts of the last generation into a later version. */
function follow(
  base: readonly RecordedPart[],
  parts: readonly Part[],
  kin: DecoratorKin,
): Map<RecordedPart, Part> {
  const counts = [groupBy(base, byKey), groupBy(parts, byKey)];
  return pair(base, parts, kin, (group, others) => {
    const [first] = others;
    if (!first || !isRepeatable(first)) return true;
    if (group.length !== others.length) return false;
    if (group.every(({ label }) => !label) && others.every(({ label }) => !label)) return true;
    // What looks like the name of a lone decorator may be a type, as in @Column("text").
    return first.role === "decorator" && counts.every((groups) => groups.get(first.key)?.length === 1);
  });
}

/**
 * One match for each part of any version, imports aside. `base` is undefined inside a part that both sides
 * added, where two decorators of one name are taken for the same.
 */
export function matchParts(
  base: readonly RecordedPart[] | undefined,
  userItems: readonly Part[],
  generatedItems: readonly Part[],
  kin: DecoratorKin,
): Match[] {
  const user = userItems.filter(({ role }) => role !== "import");
  const generated = generatedItems.filter(({ role }) => role !== "import");
  const [inUser, inGenerated] = [follow(base ?? [], user, kin), follow(base ?? [], generated, kin)];
  const known = new Set([...inUser.values(), ...inGenerated.values()]);
  const added = generated.filter((part) => !known.has(part));
  const own = user.filter((part) => !known.has(part));
  const shared = pair(added, own, kin, (_, [first]) => {
    return first !== undefined && (!isRepeatable(first) || (!base && first.role === "decorator"));
  });
  const claimed = new Set(shared.values());
  const unclaimed = groupBy(
    own.filter((part) => !claimed.has(part)),
    byKey,
  );

  const matches: Match[] = (base ?? []).map((part) => {
    return { base: part, user: inUser.get(part), generated: inGenerated.get(part) };
  });
  for (const part of added) {
    const twin = shared.get(part);
    const rivals =
      twin && !isRepeatable(part) && twin.body !== part.body ? unclaimed.get(part.key) : undefined;
    if (rivals) unclaimed.delete(part.key);
    matches.push({ user: twin, generated: part, rivals: rivals ?? [] });
  }
  for (const parts of unclaimed.values()) for (const part of parts) matches.push({ user: part });
  return matches;
}
