import { commentsIn, type ParsedSource } from "../syntax/parse-source.js";
import { hasCommas, isCode, type Part, type PartList } from "../syntax/part.js";
import { continuesLine } from "./code-style.js";
import { indentAt, reindent } from "./indentation.js";
import type { MergeContext, MergedPart } from "./merge-context.js";

function gapAfter({ text }: ParsedSource, owner: Part, item: Part): string {
  return text.slice(item.end, owner.prefix[owner.prefix.indexOf(item) + 1]?.start ?? owner.bodyStart);
}

/** The merged comments and decorators of a part, each with the white space that follows it. */
export function joinPrefix(
  context: MergeContext,
  mergedParts: readonly MergedPart[],
  user: Part,
  generated: Part,
): string {
  const indent = indentAt(context.user, user.start);
  const texts = mergedParts.map((merged) => {
    if (merged.user) {
      const gap = gapAfter(context.user, user, merged.user);
      const isCutOff = merged.generated && endsInLineComment(context.generated, merged.generated);
      return merged.text + (isCutOff && !gap.includes("\n") ? context.style.lineEnd + indent : gap);
    }
    const gap = merged.generated ? gapAfter(context.generated, generated, merged.generated) : "";
    return reindent(merged.text + gap, indentAt(context.generated, generated.start), indent);
  });
  return texts.join("");
}

type Sources = Pick<MergeContext, "user" | "generated" | "style">;

/** What stands before an item. */
interface Lead {
  readonly text: string;
  readonly previous: Part | undefined;
}

function leadsOf({ text }: ParsedSource, list: PartList | undefined): Map<Part | undefined, Lead> {
  const leads = new Map<Part | undefined, Lead>();
  let previous: Part | undefined;
  for (const item of list?.items ?? []) {
    leads.set(item, { text: text.slice(previous?.end ?? list?.start, item.start), previous });
    previous = item;
  }
  return leads;
}

function closingOf({ text }: ParsedSource, list: PartList): string {
  return text.slice(list.items.at(-1)?.end ?? list.start, list.end);
}

export function endsInLineComment(source: ParsedSource, part: Part): boolean {
  const last = commentsIn(source, part.start, part.end).at(-1);
  return last?.end === part.end && source.text.startsWith("//", last.start);
}

function needsLineEnd(sources: Sources, { user, generated }: MergedPart): boolean {
  if (user && endsInLineComment(sources.user, user)) return true;
  return generated !== undefined && endsInLineComment(sources.generated, generated);
}

function withComma({ text, tail, commaInTail }: MergedPart, isWanted: boolean): string {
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
  mergedParts: readonly MergedPart[],
  user: PartList,
  generated: PartList | undefined,
): string {
  const layout = layoutOf(sources, user, generated);
  if (mergedParts.length === 0)
    return user.items.length === 0 || layout.isFile ? closingOf(sources.user, user) : "";
  const { lineEnd } = sources.style;
  const userLeads = leadsOf(sources.user, user);
  const generatedLeads = leadsOf(sources.generated, generated);

  function leadOf(merged: MergedPart, previous: MergedPart): string {
    const own = userLeads.get(merged.user);
    if (own?.previous && own.previous === previous.user) return own.text;
    if (!layout.isTall) return needsLineEnd(sources, previous) ? lineEnd + layout.indent : " ";
    const given = generatedLeads.get(merged.generated);
    const models = [given, own, generatedLeads.get(generated?.items[1])];
    const model = models.find((lead) => lead?.previous)?.text ?? "";
    return lineEnd.repeat(/\n\s*\n/.test(model) ? 2 : 1) + layout.indent;
  }

  function placed(merged: MergedPart): MergedPart {
    if (merged.user || !merged.generated) return merged;
    const from = indentAt(sources.generated, merged.generated.start);
    return { ...merged, text: reindent(merged.text, from, layout.isTall ? layout.indent : layout.outer) };
  }

  const isComment = (merged: MergedPart): boolean => (merged.user ?? merged.generated)?.role === "comment";
  const lastCode = mergedParts.findLastIndex((merged) => !isComment(merged));
  let text = "";
  for (const [index, merged] of mergedParts.entries()) {
    const previous = mergedParts[index - 1];
    const lead = previous ? leadOf(merged, previous) : layout.opening;
    const isNewNeighbour =
      previous && !(previous.user && previous.user === userLeads.get(merged.user)?.previous);
    const isUnended = isNewNeighbour && !hasCommas(user.kind) && !previous.text.endsWith(";");
    const guard = isUnended && continuesLine.test(merged.text) ? ";" : "";
    const wantsComma =
      hasCommas(user.kind) && !isComment(merged) && (index < lastCode || layout.hasLastComma);
    text += lead + guard + withComma(placed(merged), wantsComma);
  }
  const last = mergedParts.at(-1);
  const isCutOff = last && needsLineEnd(sources, last) && !layout.closing.includes("\n") && !layout.isFile;
  return text + (isCutOff ? lineEnd + layout.outer : layout.closing);
}
