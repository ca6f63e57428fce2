import type { ParsedSource } from "../syntax/parse-source.js";
import {
  isCode,
  isCollection,
  isInSameOrder,
  isObject,
  type Part,
  type PartList,
  type RecordedPart,
} from "../syntax/part.js";
import { indentAt, reindent } from "./indentation.js";
import { joinList, joinPrefix } from "./join-list.js";
import { matchParts, type Match } from "./match-parts.js";
import { tailOf, userPart, type FindingKind, type MergeContext, type MergedPart } from "./merge-context.js";
import { mergeProperty } from "./merge-property.js";
import { orderParts } from "./order-parts.js";

// A three-way merge. Each conflict is noted, and settled for the generated side, so that the result serves --force.

type Trail = readonly Part[];

interface Versions {
  readonly base: RecordedPart | undefined;
  readonly user: Part;
  readonly generated: Part;
}

function note(context: MergeContext, kind: FindingKind, trail: Trail, { user, generated }: Match): void {
  context.findings.push({ kind, trail, user, generated });
}

function takesGenerated(
  context: MergeContext,
  trail: Trail,
  versions: Versions,
  of: "shell" | "body",
): boolean {
  const { base, user, generated } = versions;
  if (user[of] === generated[of]) return false;
  if (base?.[of] === generated[of] || context.isClaimed) {
    note(context, "kept", trail, versions);
    return false;
  }
  const conflict = base ? "both-changed" : "both-added";
  note(context, base?.[of] === user[of] ? "changed" : conflict, trail, versions);
  return true;
}

/** The body of a part with new text in its lists. */
function fill(part: Part, lists: readonly string[], slice: (start: number, end: number) => string): string {
  let text = "";
  let position = part.bodyStart;
  for (const [index, list] of lists.entries()) {
    text += slice(position, part.lists[index]?.start ?? position) + list;
    position = part.lists[index]?.end ?? position;
  }
  return text + slice(position, part.bodyEnd);
}

const slicer = (source: ParsedSource) => (start: number, end: number) => source.text.slice(start, end);

/** Whether options can go into the user's call. `@Enum(() => Mood)` has no place for them. */
function takesOptions({ user, generated }: Versions): boolean {
  const [own = [], given = []] = [user, generated].map(({ lists }) => lists[0]?.items.filter(isCode));
  return own.some(isObject) || own.length === given.filter((item) => !isObject(item)).length;
}

function mergeBody(context: MergeContext, trail: Trail, versions: Versions, isKin = false): string {
  const { base, user, generated } = versions;
  const isContested = base && new Set([base.body, user.body, generated.body]).size === 3;
  const property = isContested ? mergeProperty(context, base, user, generated) : undefined;
  if (property !== undefined) {
    note(context, "kept", trail, versions);
    note(context, "adjusted", trail, versions);
    return property;
  }
  const areAlike =
    [generated, base ?? user].every(({ lists }) => lists.length === user.lists.length) &&
    user.lists.every(({ kind }, index) => kind === generated.lists[index]?.kind) &&
    (!isKin || takesOptions(versions)) &&
    !context.kin.changesPackage(generated);
  const isGenerated = takesGenerated(context, trail, versions, areAlike ? "shell" : "body");
  const lists = (areAlike ? user.lists : []).map((list, index) => {
    return mergeList(context, [...trail, generated], base?.lists[index]?.items, list, generated.lists[index]);
  });
  if (!isGenerated) return fill(user, lists, slicer(context.user));
  const from = indentAt(context.generated, generated.bodyStart);
  const to = indentAt(context.user, user.bodyStart);
  return fill(generated, lists, (start, end) => reindent(context.generated.text.slice(start, end), from, to));
}

/** A decorator that the user spells otherwise than it was generated: by an alias, or as another of its kin. */
function mergeRespelled(context: MergeContext, trail: Trail, versions: Versions): string {
  const { base, user, generated } = versions;
  const { nameOf } = context.kin;
  if (nameOf(user) !== nameOf(base ?? generated))
    return mergeBody({ ...context, isTerse: true }, trail, versions, true);
  // An alias is no choice of decorator, so it gives way to another that is generated.
  const isOutdated = base !== undefined && base.shell !== generated.shell;
  return mergeBody(
    context,
    trail,
    isOutdated ? { ...versions, base: { ...base, shell: user.shell } } : versions,
  );
}

function mergePart(context: MergeContext, trail: Trail, versions: Versions): MergedPart {
  const { base, user, generated } = versions;
  if (user.outline === generated.outline && isInSameOrder(user.lists, generated.lists))
    return { ...userPart(context.user, user), generated };
  const prefix = mergeItems(context, [...trail, generated], base?.prefix, user.prefix, generated.prefix);
  const isRespelled = user.role === "decorator" && user.key !== (base ?? generated).key;
  const body = (isRespelled ? mergeRespelled : mergeBody)(context, trail, versions);
  const text = joinPrefix(context, prefix, user, generated) + body;
  const hasNewTrailer = user.trailer === (base?.trailer ?? "") && user.trailer !== generated.trailer;
  const tail = hasNewTrailer ? tailOf(context.generated, generated) : tailOf(context.user, user);
  return { text, ...tail, user, generated };
}

/** Options or a collection that the schema no longer needs stay for the sake of what the user put in them. */
function mergeRemoved(
  context: MergeContext,
  trail: Trail,
  base: RecordedPart,
  user: Part,
): MergedPart | undefined {
  if (user.outline === base.outline) {
    note(context, "removed", trail, { user });
    return undefined;
  }
  const [list] = user.lists;
  const isHolder = user.role === "arguments" ? isObject(user) : user.role === "entries" && isCollection(user);
  if (!list || !isHolder || user.shell !== base.shell) {
    note(context, "edited-but-removed", trail, { user });
    return undefined;
  }
  const rest = mergeList(context, [...trail, user], base.lists[0]?.items, list, undefined);
  if (rest.trim() === "" && user.prefix.length === 0 && user.trailer === "") return undefined;
  const text = context.user.text.slice(user.start, user.bodyStart) + fill(user, [rest], slicer(context.user));
  return { ...userPart(context.user, user), text };
}

/** The options that have changed, for a decorator that the user wrote without any. */
function changedOptions(
  context: MergeContext,
  trail: Trail,
  base: RecordedPart,
  generated: Part,
): MergedPart | undefined {
  const known = new Set(base.lists[0]?.items.map(({ outline }) => outline));
  const changed = generated.lists[0]?.items.filter((item) => isCode(item) && !known.has(item.outline)) ?? [];
  if (changed.length === 0) return undefined;
  for (const item of changed) note(context, "added", [...trail, generated], { generated: item });
  const texts = changed.map(({ bodyStart, bodyEnd }) => context.generated.text.slice(bodyStart, bodyEnd));
  return { text: `{ ${texts.join(", ")} }`, ...tailOf(context.generated, generated), generated };
}

function mergeMatch(context: MergeContext, trail: Trail, match: Match): MergedPart | undefined {
  const { base, user, generated } = match;
  const claim = !base && user?.node && !context.isClaimed ? context.claims?.get(user.node.end) : undefined;
  if (user && generated && claim) {
    note(context, "kept", trail, match);
    if (claim === "keep") return { ...userPart(context.user, user), generated };
    return mergePart({ ...context, isClaimed: true }, trail, { base, user, generated });
  }
  if (user && generated) return mergePart(context, trail, { base, user, generated });
  if (user) {
    if (base) return mergeRemoved(context, trail, base, user);
    note(context, "kept", trail, match);
    return userPart(context.user, user);
  }
  if (!generated) return undefined;
  if (base?.outline === generated.outline) {
    note(context, "kept", trail, match);
    return undefined;
  }
  // A decorator may do without its options, or a relation without its other side, whatever becomes of them.
  if (base && trail.at(-1)?.role === "decorator" && generated.role === "arguments")
    return isObject(generated) ? changedOptions(context, trail, base, generated) : undefined;
  const isDeleted = base !== undefined && !(context.isTerse && generated.role === "entries");
  note(context, isDeleted ? "deleted-but-changed" : "added", trail, match);
  const text = context.generated.text.slice(generated.start, generated.bodyEnd);
  return { text, ...tailOf(context.generated, generated), generated };
}

function mergeItems(
  context: MergeContext,
  trail: Trail,
  base: readonly RecordedPart[] | undefined,
  user: readonly Part[],
  generated: readonly Part[],
): MergedPart[] {
  const ofUser = new Map<Part, MergedPart>();
  const added = new Map<Part, MergedPart>();
  const inBaseOrder: MergedPart[] = [];
  for (const match of matchParts(base, user, generated, context.kin)) {
    const merged = mergeMatch(context, trail, match);
    for (const rival of match.rivals ?? []) note(context, "both-added", trail, { ...match, user: rival });
    if (merged?.user) ofUser.set(merged.user, merged);
    else if (merged?.generated) added.set(merged.generated, merged);
    if (match.base && merged?.user && merged.generated) inBaseOrder.push(merged);
  }
  const existing = user.flatMap((part) => {
    return part.role === "import" ? userPart(context.user, part) : (ofUser.get(part) ?? []);
  });
  return orderParts({ existing, inBaseOrder, added, generated });
}

export function mergeList(
  context: MergeContext,
  trail: Trail,
  base: readonly RecordedPart[] | undefined,
  user: PartList,
  generated: PartList | undefined,
): string {
  const mergedParts = mergeItems(context, trail, base, user.items, generated?.items ?? []);
  return joinList(context, mergedParts, user, generated);
}
