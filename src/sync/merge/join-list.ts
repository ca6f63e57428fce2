import { commentsIn, type Source } from "../syntax/parse-source.js";
import { hasCommas, isCode, type Part, type PartList } from "../syntax/part.js";
import { continuesLine } from "./code-style.js";
import { indentAt, reindent } from "./indentation.js";
import type { MergeContext, Piece } from "./merge-context.js";

type Sources = Omit<MergeContext, "findings">;

/** What stands before an item. */
interface Lead {
  readonly text: string;
  readonly previous: Part | undefined;
}

function leadsOf({ text }: Source, list: PartList | undefined): Map<Part | undefined, Lead> {
  const leads = new Map<Part | undefined, Lead>();
  let previous: Part | undefined;
  for (const item of list?.items ?? []) {
    leads.set(item, { text: text.slice(previous?.end ?? list?.start, item.start), previous });
    previous = item;
  }
  return leads;
}

function closingOf({ text }: Source, list: PartList): string {
  return text.slice(list.items.at(-1)?.end ?? list.start, list.end);
}

export function endsInLineComment(source: Source, part: Part): boolean {
  const last = commentsIn(source, part.start, part.end).at(-1);
  return last?.end === part.end && source.text.startsWith("//", last.start);
}

function needsLineEnd(sources: Sources, { user, generated }: Piece): boolean {
  if (user && endsInLineComment(sources.user, user)) return true;
  return generated !== undefined && endsInLineComment(sources.generated, generated);
}

function withComma({ text, tail, commaInTail }: Piece, isWanted: boolean): string {
  if (commaInTail === undefined) return `${text}${isWanted ? "," : ""}${tail}`;
  return isWanted ? text + tail : text + tail.slice(0, commaInTail) + tail.slice(commaInTail + 1);
}

/** How the items of the list are laid out: as the user has them, or as generated if the user has none. */
function layoutOf(sources: Sources, user: PartList, generated: PartList | undefined): Layout {
  const isOwn = user.items.length > 0 || !generated;
  const [source, list] = isOwn ? [sources.user, user] : [sources.generated, generated];
  const outer = indentAt(sources.user, user.start);
  const move = (text: string): string => reindent(text, indentAt(source, list.start), outer);
  const opening = move(source.text.slice(list.start, list.items[0]?.start ?? list.start));
  const isFile = user.end === sources.user.text.length;
  const isBroken = opening.includes("\n");
  const unbrokenIndent = isFile ? "" : outer + (sources.style.indent ?? "  ");
  return {
    opening,
    closing: move(closingOf(source, list)),
    isTall: isBroken || list.kind === "members" || list.kind === "statements",
    indent: isBroken ? (/[ \t]*$/.exec(opening)?.[0] ?? "") : unbrokenIndent,
    outer,
    hasLastComma: list.items.findLast(isCode)?.comma !== undefined,
    isFile,
  };
}

interface Layout {
  readonly opening: string;
  readonly closing: string;
  /** One item to a line. */
  readonly isTall: boolean;
  readonly indent: string;
  readonly outer: string;
  readonly hasLastComma: boolean;
  readonly isFile: boolean;
}

/** The text of a merged list. Between the user's items stands what stood there before. */
export function joinList(
  sources: Sources,
  pieces: readonly Piece[],
  user: PartList,
  generated: PartList | undefined,
): string {
  const layout = layoutOf(sources, user, generated);
  if (pieces.length === 0)
    return user.items.length === 0 || layout.isFile ? closingOf(sources.user, user) : "";
  const { lineEnd } = sources.style;
  const userLeads = leadsOf(sources.user, user);
  const generatedLeads = leadsOf(sources.generated, generated);

  function leadOf(piece: Piece, previous: Piece): string {
    const own = userLeads.get(piece.user);
    if (own?.previous && own.previous === previous.user) return own.text;
    if (!layout.isTall) return needsLineEnd(sources, previous) ? lineEnd + layout.indent : " ";
    const given = generatedLeads.get(piece.generated);
    const models = [given, own, generatedLeads.get(generated?.items[1])];
    const model = models.find((lead) => lead?.previous)?.text ?? "";
    return lineEnd.repeat(/\n\s*\n/.test(model) ? 2 : 1) + layout.indent;
  }

  function placed(piece: Piece): Piece {
    if (piece.user || !piece.generated) return piece;
    const from = indentAt(sources.generated, piece.generated.start);
    return { ...piece, text: reindent(piece.text, from, layout.isTall ? layout.indent : layout.outer) };
  }

  const isComment = (piece: Piece): boolean => (piece.user ?? piece.generated)?.role === "comment";
  const lastCode = pieces.findLastIndex((piece) => !isComment(piece));
  let text = "";
  for (const [index, piece] of pieces.entries()) {
    const previous = pieces[index - 1];
    const lead = previous ? leadOf(piece, previous) : layout.opening;
    const isNewNeighbour =
      previous && !(previous.user && previous.user === userLeads.get(piece.user)?.previous);
    const isUnended = isNewNeighbour && !hasCommas(user.kind) && !previous.text.endsWith(";");
    const guard = isUnended && continuesLine.test(piece.text) ? ";" : "";
    const wantsComma = hasCommas(user.kind) && !isComment(piece) && (index < lastCode || layout.hasLastComma);
    text += lead + guard + withComma(placed(piece), wantsComma);
  }
  const last = pieces.at(-1);
  const isCutOff = last && needsLineEnd(sources, last) && !layout.closing.includes("\n") && !layout.isFile;
  return text + (isCutOff ? lineEnd + layout.outer : layout.closing);
}
