import { html, svg } from "../dom.js";
import type { Edge, EdgeEnd } from "../model-index.js";
import { loopWidth, type Lane } from "./layout.js";

/** Where a line meets a box. `outward` is 1 on the box's right side and -1 on its left. */
export interface Port {
  readonly x: number;
  readonly y: number;
  readonly outward: 1 | -1;
}

type LineStyle = "declared" | "undeclared" | "inheritance";
type EndSymbol = EdgeEnd["multiplicity"] | "parent";

/** A line runs straight for the length of its end's symbol. */
const symbolLength = 22;

export function styleOf({ kind, origin }: Edge): LineStyle {
  if (kind === "inheritance") return "inheritance";
  return origin === "foreign-key" ? "declared" : "undeclared";
}

const ring = "M12,0a3.5,3.5 0 1 0 7,0a3.5,3.5 0 1 0 -7,0";
const symbolPaths = {
  "1": "M7,-5v10M12,-5v10",
  "0..1": `M7,-5v10${ring}`,
  "*": `M0,-6L11,0M0,6L11,0${ring}`,
  parent: "M1,0L14,-7v14z",
};

function endSymbol(symbol: EndSymbol, { x, y, outward }: Port): SVGElement | undefined {
  if (symbol === undefined) return undefined;
  const transform = `translate(${x} ${y}) scale(${outward} 1)`;
  return svg("path", { class: "symbol", "data-symbol": symbol, d: symbolPaths[symbol], transform });
}

function pathBetween(from: Port, to: Port, lanes: readonly Lane[]): string {
  if (from.outward === to.outward) {
    const [turn, far] = [from.x + symbolLength, from.x + loopWidth];
    return `M${from.x},${from.y}H${turn}C${far},${from.y} ${far},${to.y} ${turn},${to.y}H${to.x}`;
  }
  const stretches = [
    ...lanes.map(({ left, right, y }) => {
      const [before, after] = [left - symbolLength, right + symbolLength];
      return from.outward === 1 ? { start: before, end: after, y } : { start: after, end: before, y };
    }),
    { start: to.x + to.outward * symbolLength, end: to.x, y: to.y },
  ];
  let last = { end: from.x + from.outward * symbolLength, y: from.y };
  let path = `M${from.x},${from.y}H${last.end}`;
  for (const next of stretches) {
    const middle = (last.end + next.start) / 2;
    path += `C${middle},${last.y} ${middle},${next.y} ${next.start},${next.y}H${next.end}`;
    last = next;
  }
  return path;
}

export function drawLine(edge: Edge, principal: Port, dependent: Port, lanes: readonly Lane[]): SVGElement {
  const d = pathBetween(principal, dependent, lanes);
  const isInheritance = edge.kind === "inheritance";
  return svg(
    "g",
    { class: `edge ${styleOf(edge)}` },
    svg("path", { class: "reach", d }),
    svg("path", { class: "line", d }),
    endSymbol(isInheritance ? "parent" : edge.principal.multiplicity, principal),
    !isInheritance && endSymbol(edge.dependent.multiplicity, dependent),
  );
}

export function legend(): HTMLElement {
  const entries: [string, LineStyle, EndSymbol?][] = [
    ["one", "declared", "1"],
    ["zero or one", "declared", "0..1"],
    ["many", "declared", "*"],
    ["not declared in the database", "undeclared"],
    ["inherits from", "inheritance", "parent"],
  ];
  const items = entries.map(([label, style, symbol]) => {
    const line = svg("path", { class: "line", d: "M0,8H30" });
    const end = endSymbol(symbol, { x: 30, y: 8, outward: -1 });
    return html("li", {}, svg("svg", { class: style, width: 31, height: 16 }, line, end), label);
  });
  return html("ul", { class: "legend", "aria-label": "Legend" }, items);
}
