import type { Source } from "../syntax/parse-source.js";
import type { Part } from "../syntax/part.js";
import { indentAt, reindent } from "./indentation.js";
import { endsInLineComment } from "./join-list.js";
import type { MergeContext, Piece } from "./merge-context.js";

function gapAfter({ text }: Source, owner: Part, item: Part): string {
  return text.slice(item.end, owner.prefix[owner.prefix.indexOf(item) + 1]?.start ?? owner.bodyStart);
}

/** The merged comments and decorators of a part, each with the white space that follows it. */
export function joinPrefix(
  context: MergeContext,
  pieces: readonly Piece[],
  user: Part,
  generated: Part,
): string {
  const indent = indentAt(context.user, user.start);
  const texts = pieces.map((piece) => {
    if (piece.user) {
      const gap = gapAfter(context.user, user, piece.user);
      const isCutOff = piece.generated && endsInLineComment(context.generated, piece.generated);
      return piece.text + (isCutOff && !gap.includes("\n") ? context.style.lineEnd + indent : gap);
    }
    const gap = piece.generated ? gapAfter(context.generated, generated, piece.generated) : "";
    return reindent(piece.text + gap, indentAt(context.generated, generated.start), indent);
  });
  return texts.join("");
}
