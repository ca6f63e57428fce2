import type { Claim } from "../generated-file.js";
import type { ParsedSource } from "../syntax/parse-source.js";
import type { Part } from "../syntax/part.js";
import type { CodeStyle } from "./code-style.js";
import type { DecoratorKin } from "./decorator-kin.js";

export type FindingKind =
  | "added"
  | "changed"
  /** Changed around the user's own change. */
  | "adjusted"
  | "removed"
  | "kept"
  | "both-added"
  | "both-changed"
  | "edited-but-removed"
  | "deleted-but-changed";

/** Something that the merge came across. */
export interface Finding {
  readonly kind: FindingKind;
  /** The parts around it, outermost first. */
  readonly trail: readonly Part[];
  readonly user?: Part | undefined;
  readonly generated?: Part | undefined;
}

export interface MergeContext {
  readonly base: ParsedSource;
  readonly user: ParsedSource;
  /** Already in the user's style. */
  readonly generated: ParsedSource;
  readonly style: CodeStyle;
  readonly findings: Finding[];
  /** The members that the user wrote before they were generated, by where they end. */
  readonly claims?: ReadonlyMap<number, Claim> | undefined;
  /** Inside such a member, where the user's side wins any difference. */
  readonly isClaimed?: boolean;
  readonly kin: DecoratorKin;
  /** In a file or decorator that was written by hand, where an option that is missing was not deleted. */
  readonly isTerse?: boolean | undefined;
}

/** An item of a merged list. */
export interface MergedPart {
  /** Up to its comma. */
  readonly text: string;
  /** Its comma, if it has one, and the comments around that. */
  readonly tail: string;
  readonly commaInTail: number | undefined;
  readonly user?: Part | undefined;
  readonly generated?: Part | undefined;
}

export function tailOf(source: ParsedSource, part: Part): Pick<MergedPart, "tail" | "commaInTail"> {
  const commaInTail = part.comma === undefined ? undefined : part.comma - part.bodyEnd;
  return { tail: source.text.slice(part.bodyEnd, part.end), commaInTail };
}

export function userPart(source: ParsedSource, user: Part): MergedPart {
  return { text: source.text.slice(user.start, user.bodyEnd), ...tailOf(source, user), user };
}
