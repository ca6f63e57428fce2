import type { Part } from "../syntax/part.js";
import type { Piece } from "./merge-context.js";

/** Puts the shared pieces in their new generated order, unless the user has chosen an order of their own. */
function reorder(
  pieces: readonly Piece[],
  inBaseOrder: readonly Piece[],
  generated: readonly Part[],
): Piece[] {
  const shared = new Set(inBaseOrder);
  if (pieces.filter((piece) => shared.has(piece)).some((piece, index) => piece !== inBaseOrder[index])) {
    return [...pieces];
  }
  const byPart = new Map(inBaseOrder.map((piece) => [piece.generated, piece]));
  const sorted = generated.flatMap((part) => byPart.get(part) ?? []).reverse();
  return pieces.map((piece) => (shared.has(piece) ? (sorted.pop() ?? piece) : piece));
}

export interface Arrangement {
  /** In the user's order. */
  readonly existing: readonly Piece[];
  /** Those of them that were and still are generated, in the order of the last generation. */
  readonly inBaseOrder: readonly Piece[];
  readonly added: ReadonlyMap<Part, Piece>;
  readonly generated: readonly Part[];
}

/** Each new piece goes after the one that precedes it in the generated code. */
export function orderPieces({ existing, inBaseOrder, added, generated }: Arrangement): Piece[] {
  const pieces = reorder(existing, inBaseOrder, generated);
  const byPart = new Map(pieces.map((piece) => [piece.generated, piece]));
  const lastImport = pieces.findLast(({ user }) => user?.role === "import");
  const followers = new Map<Piece | undefined, Piece[]>();
  let anchor: Piece | undefined;
  for (const part of generated) {
    const piece = added.get(part);
    if (!piece) {
      anchor = (part.role === "import" ? lastImport : byPart.get(part)) ?? anchor;
      continue;
    }
    // The language wants `implements` after `extends`, and code belongs below the user's imports.
    if (part.key === "implements") anchor = pieces.at(-1);
    if (part.role === "statements") anchor ??= lastImport;
    const group = followers.get(anchor) ?? [];
    group.push(piece);
    followers.set(anchor, group);
  }
  return [
    ...(followers.get(undefined) ?? []),
    ...pieces.flatMap((piece) => [piece, ...(followers.get(piece) ?? [])]),
  ];
}
