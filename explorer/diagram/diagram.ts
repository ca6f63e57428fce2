import { mustGet } from "../../src/collections/maps.js";
import { button, fill, html, svg, wrappable } from "../dom.js";
import { endName, explanation } from "../edge-text.js";
import type { Edge, ModelIndex } from "../model-index.js";
import { entityLink } from "../routes.js";
import { layOut, type Layout, type Size } from "./layout.js";
import { drawLine, legend, styleOf, type Port } from "./lines.js";
import { viewport } from "./viewport.js";

export interface Diagram {
  readonly element: HTMLElement;
  /** The element must be in the document, since the browser measures the boxes. */
  draw(names: readonly string[], edges: readonly Edge[]): void;
}

type Role = "principal" | "dependent";
const roles = ["principal", "dependent"] as const;

/** Each end of a line is a row of its class's box, so that no label can cover another. */
type Rows = ReadonlyMap<Edge, Readonly<Record<Role, HTMLElement>>>;

function endRow(edge: Edge, role: Role, select: () => void): HTMLElement {
  const { navigation } = edge[role];
  const far = edge[role === "principal" ? "dependent" : "principal"];
  const inheritance = role === "principal" ? `subclass ${far.entity}` : `extends ${far.entity}`;
  const label = navigation ?? (edge.kind === "inheritance" ? inheritance : "no navigation");
  const attributes = {
    class: `end ${styleOf(edge)} ${navigation === undefined ? "unnamed" : ""}`,
    "aria-label": `${label}, ${edge.kind} with ${endName(far)}`,
  };
  return button(wrappable(label), attributes, select);
}

function classBox(model: ModelIndex, name: string, isCentre: boolean): HTMLElement {
  const kind = model.entities.get(name)?.kind ?? "abstract";
  const note = kind === "abstract" ? kind : kind.endsWith("view") ? "view" : undefined;
  const title = entityLink(name);
  if (note) title.append(" ", html("small", {}, note));
  return html("div", { class: isCentre ? "box centre" : "box", role: "group", "aria-label": name }, title);
}

/** The side of its box that an end is on, and the height that its line makes for. */
function headingOf(layout: Layout, edge: Edge, role: Role): { outward: Port["outward"]; y: number } {
  const own = mustGet(layout.boxes, edge[role].entity);
  const other = mustGet(layout.boxes, edge[role === "principal" ? "dependent" : "principal"].entity);
  if (own === other) return { outward: 1, y: Number.MIN_SAFE_INTEGER };
  const lane = layout.lanes.get(edge)?.at(role === "principal" ? 0 : -1);
  return { outward: other.left > own.left ? 1 : -1, y: lane?.y ?? other.top };
}

/** Puts the boxes in place, each with its rows in the order in which their lines fan out. */
function arrange(boxes: ReadonlyMap<string, HTMLElement>, rows: Rows, layout: Layout): void {
  for (const [name, { left, top, width }] of layout.boxes) {
    Object.assign(mustGet(boxes, name).style, { left: `${left}px`, top: `${top}px`, width: `${width}px` });
  }
  const ends = [...rows].flatMap(([edge, own]) =>
    roles.map((role) => ({ row: own[role], ...headingOf(layout, edge, role) })),
  );
  for (const { row, outward } of ends.sort((a, b) => a.outward - b.outward || a.y - b.y)) {
    row.classList.toggle("right", outward === 1);
    row.parentElement?.append(row);
  }
}

function portOf(layout: Layout, edge: Edge, role: Role, row: HTMLElement): Port {
  const { left, top, width } = mustGet(layout.boxes, edge[role].entity);
  const { outward } = headingOf(layout, edge, role);
  return { x: outward === 1 ? left + width : left, y: top + row.offsetTop + row.offsetHeight / 2, outward };
}

function sizeOf({ offsetWidth, offsetHeight }: HTMLElement): Size {
  // The browser rounds a width down, and a box that is a fraction too narrow wraps its text.
  return { width: offsetWidth + 1, height: offsetHeight };
}

/** A diagram of the whole model, or of the neighbours of the class `centre`. */
export function diagram(model: ModelIndex, centre?: string): Diagram {
  const canvas = html("div", { class: "canvas" });
  const view = viewport(canvas, { fillsPage: centre === undefined });
  // Lines fan out widely from a centre, while a whole model has many columns to fit.
  const options =
    centre === undefined ? { columnGap: 100, keepsOrder: false } : { columnGap: 124, keepsOrder: true };
  const caption = html("div", { class: "explanation", role: "status" });
  let parts = new Map<Edge, Element[]>();

  function select(edge: Edge | undefined): void {
    for (const [other, elements] of parts) {
      for (const element of elements) element.classList.toggle("selected", other === edge);
    }
    const hint = "Select a line or a navigation to see its reason, or a class to go to it.";
    fill(caption, edge ? explanation(edge) : html("p", { class: "muted" }, hint));
  }

  function highlightTogether(elements: readonly Element[]): void {
    const mark = (isOn: boolean) => (): void =>
      elements.forEach((one) => one.classList.toggle("hovered", isOn));
    for (const element of elements) {
      element.addEventListener("pointerenter", mark(true));
      element.addEventListener("pointerleave", mark(false));
    }
  }

  function draw(names: readonly string[], edges: readonly Edge[]): void {
    const boxes = new Map(names.map((name) => [name, classBox(model, name, name === centre)]));
    const addRow = (edge: Edge, role: Role): HTMLElement =>
      mustGet(boxes, edge[role].entity).appendChild(endRow(edge, role, () => select(edge)));
    const rows: Rows = new Map(
      edges.map((edge) => [
        edge,
        { principal: addRow(edge, "principal"), dependent: addRow(edge, "dependent") },
      ]),
    );
    fill(canvas, [...boxes.values()]);
    const layout = layOut(new Map([...boxes].map(([name, box]) => [name, sizeOf(box)])), edges, options);
    arrange(boxes, rows, layout);

    const lines = svg("svg", { width: layout.width, height: layout.height, "aria-hidden": "true" });
    parts = new Map();
    for (const [edge, own] of rows) {
      const port = (role: Role): Port => portOf(layout, edge, role, own[role]);
      const line = drawLine(edge, port("principal"), port("dependent"), layout.lanes.get(edge) ?? []);
      line.addEventListener("click", () => select(edge));
      lines.append(line);
      parts.set(edge, [line, own.principal, own.dependent]);
    }
    parts.forEach(highlightTogether);
    canvas.prepend(lines);
    select(undefined);
    view.fit(layout);
  }

  const footer = html("div", { class: "diagram-footer" }, legend(), view.controls);
  return { element: html("figure", { class: "diagram" }, view.element, caption, footer), draw };
}
