import { isObject, type Part } from "../syntax/part.js";
import type { MergedPart } from "./merge-context.js";

/** Puts the shared parts in their new generated order, unless the user has chosen an order of their own. */
function reorder(
  mergedParts: readonly MergedPart[],
  inBaseOrder: readonly MergedPart[],
  generated: readonly Part[],
): MergedPart[] {
  const shared = new Set(inBaseOrder);
  if (
    mergedParts.filter((merged) => shared.has(merged)).some((merged, index) => merged !== inBaseOrder[index])
  ) {
    return [...mergedParts];
  }
  const byPart = new Map(inBaseOrder.map((merged) => [merged.generated, merged]));
  const sorted = generated.flatMap((part) => byPart.get(part) ?? []).reverse();
  return mergedParts.map((merged) => (shared.has(merged) ? (sorted.pop() ?? merged) : merged));
}

export interface Arrangement {
  /** In the user's order. */
  readonly existing: readonly MergedPart[];
  /** Those of them that were and still are generated, in the order of the last generation. */
  readonly inBaseOrder: readonly MergedPart[];
  readonly added: ReadonlyMap<Part, MergedPart>;
  readonly generated: readonly Part[];
}

/** Each new part goes after the one that precedes it in the generated code. */
export function orderParts({ existing, inBaseOrder, added, generated }: Arrangement): MergedPart[] {
  const mergedParts = reorder(existing, inBaseOrder, generated);
  const byPart = new Map(mergedParts.map((merged) => [merged.generated, merged]));
  const lastImport = mergedParts.findLast(({ user }) => user?.role === "import");
  const followers = new Map<MergedPart | undefined, MergedPart[]>();
  let anchor: MergedPart | undefined;
  for (const part of generated) {
    const merged = added.get(part);
    if (!merged) {
      anchor = (part.role === "import" ? lastImport : byPart.get(part)) ?? anchor;
      continue;
    }
    // `implements` comes after `extends`, options after the user's arguments, and code below the user's imports.
    if (
      part.key === "implements" ||
      (part.role === "arguments" && isObject(part) && part === generated.at(-1))
    )
      anchor = mergedParts.at(-1);
    if (part.role === "statements") anchor ??= lastImport;
    const group = followers.get(anchor) ?? [];
    group.push(merged);
    followers.set(anchor, group);
  }
  return [
    ...(followers.get(undefined) ?? []),
    ...mergedParts.flatMap((merged) => [merged, ...(followers.get(merged) ?? [])]),
  ];
}
