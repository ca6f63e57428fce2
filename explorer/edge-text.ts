import { badge, code, html, joined, wrappable, type Child } from "./dom.js";
import type { Edge, EdgeEnd } from "./model-index.js";

export function endName({ entity, navigation }: EdgeEnd): string {
  return navigation === undefined ? entity : `${entity}.${navigation}`;
}

export function originBadge({ origin }: Edge): Child {
  if (origin === undefined || origin === "foreign-key") return undefined;
  return [" ", badge(origin === "config" ? "from the config" : "inferred", "undeclared")];
}

export function reasonText({ kind, reason }: Edge): Child {
  return [html("strong", {}, `${kind}: `), reason.split(/(?<= )/).map(wrappable)];
}

/** The columns that join the two ends, or the link table. */
export function joinText({ principal, dependent, linkTable }: Edge): Child {
  if (linkTable !== undefined) return ["through ", code(linkTable)];
  if (dependent.columns.length === 0) return undefined;
  return [joined(dependent.columns.map(code), ", "), " → ", joined(principal.columns.map(code), ", ")];
}

/** What an edge joins, and why it is of its kind. */
export function explanation(edge: Edge): Child {
  const { kind, principal, dependent } = edge;
  const ends =
    kind === "inheritance"
      ? [code(dependent.entity), " inherits from ", code(principal.entity)]
      : [
          code(endName(principal)),
          html("span", { class: "multiplicity" }, ` ${principal.multiplicity} — ${dependent.multiplicity} `),
          code(endName(dependent)),
        ];
  return [
    html("p", {}, ends, originBadge(edge), " ", html("span", { class: "muted join" }, joinText(edge))),
    html("p", {}, reasonText(edge)),
  ];
}
