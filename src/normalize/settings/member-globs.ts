import picomatch from "picomatch";
import { warning, type Warning } from "../../diagnostics/warning.js";
import { matchGlob } from "../../words/glob.js";
import { configError, doubtUnknownName, unknownNameError } from "../config-error.js";

/** A table with its columns, or a class with its navigations. */
export interface Holder<Item> {
  readonly item: Item;
  readonly name: string;
  readonly schema?: string;
  readonly members: readonly string[];
}

export interface MemberScope<Item> {
  readonly holders: readonly Holder<Item>[];
  readonly kind: "column" | "navigation";
  /** Whether a name may mean something that this run leaves out. */
  readonly isPartial: boolean;
}

export interface MemberMatches<Item> {
  readonly matches: readonly (readonly [Item, string])[];
  /** The key names its member, and is no pattern. */
  readonly isExact: boolean;
}

function namesOf({ name, schema }: Holder<unknown>, isQualified: boolean): string[] {
  return isQualified && schema !== undefined ? [name, `${schema}.${name}`] : [name];
}

/** The two parts match apart, or `*.password*` would take every column of `public.password_reset`. */
function matchParts<Item>(
  holderGlob: string,
  memberGlob: string,
  all: readonly Holder<Item>[],
): [Item, string][] {
  const holders = matchGlob(holderGlob, all, (holder) => namesOf(holder, holderGlob.includes(".")));
  const distinct = new Set(holders.flatMap(({ members }) => members));
  const wanted = new Set(matchGlob(memberGlob, [...distinct], (member) => [member]));
  return holders.flatMap(({ item, members }) =>
    members.filter((member) => wanted.has(member)).map((member): [Item, string] => [item, member]),
  );
}

/** What a key such as `*.created_at` or `Order.lines` matches. Reports a key that matches nothing. */
export function matchMembers<Item>(
  key: string,
  path: string,
  { holders, kind, isPartial }: MemberScope<Item>,
  warnings: Warning[],
): MemberMatches<Item> {
  const spelledOut = holders.flatMap((holder) =>
    namesOf(holder, true)
      .filter((name) => key.startsWith(`${name}.`) && holder.members.includes(key.slice(name.length + 1)))
      .map((name) => [holder.item, key.slice(name.length + 1)] as const),
  );
  if (spelledOut.length > 0) return { matches: spelledOut, isExact: true };

  const [, holderGlob, memberGlob] = /^(.+)\.([^.]+)$/s.exec(key) ?? [];
  if (holderGlob === undefined || memberGlob === undefined) {
    const form = kind === "column" ? "table.column" : "Class.navigation";
    const hint = `For a ${kind} wherever it is, write ${JSON.stringify(`*.${key.replaceAll(".", "")}`)}.`;
    throw configError(path, `the key must have the form ${form}.`, hint);
  }
  const matches = matchParts(holderGlob, memberGlob, holders);
  const isExact = !picomatch.scan(key).isGlob;
  if (matches.length > 0) return { matches, isExact };

  if (isExact) {
    const known = holders.flatMap((holder) =>
      namesOf(holder, holderGlob.includes(".")).flatMap((name) =>
        holder.members.map((one) => `${name}.${one}`),
      ),
    );
    const unknown = { path, problem: `there is no ${kind}`, name: key, known };
    if (!isPartial) throw unknownNameError(unknown);
    warnings.push(doubtUnknownName(unknown));
  } else {
    warnings.push(warning("unused-glob", path, `No ${kind} matches this glob.`));
  }
  return { matches, isExact };
}
