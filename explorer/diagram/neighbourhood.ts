import { button, fill, html, type Child } from "../dom.js";
import { endsFrom, type Edge, type ModelIndex } from "../model-index.js";
import { folded } from "../search.js";
import { diagram } from "./diagram.js";

/** As many neighbours as fit on one side at a laptop's height, with their text at full size. */
const pageSize = 7;

interface Pager {
  readonly element: HTMLElement;
  /** The current page of these edges. */
  pageOf(edges: readonly Edge[]): readonly Edge[];
  rewind(): void;
}

function pager(label: string, onTurn: () => void): Pager {
  let [page, pages] = [0, 1];
  const turn = (step: number) => (): void => {
    page = (page + step + pages) % pages;
    onTurn();
  };
  const range = html("span", { role: "status" });
  const buttons = [
    button("‹", { "aria-label": `${label}: previous` }, turn(-1)),
    button("›", { "aria-label": `${label}: next` }, turn(1)),
  ];
  return {
    element: html("div", { class: "pager" }, range, buttons),
    pageOf(edges) {
      pages = Math.max(1, Math.ceil(edges.length / pageSize));
      const start = page * pageSize;
      const shown = edges.slice(start, start + pageSize);
      const extent = pages > 1 && `${start + 1}–${start + shown.length} of `;
      fill(range, html("strong", {}, label), " ", extent, String(edges.length));
      for (const one of buttons) one.hidden = pages === 1;
      return shown;
    },
    rewind: () => (page = 0),
  };
}

/** A link table points at both its ends, so the far one is drawn among those that point here. */
function facing(name: string, edge: Edge): Edge {
  if (edge.kind !== "many-to-many" || edge.principal.entity === name) return edge;
  return { ...edge, principal: edge.dependent, dependent: edge.principal };
}

/** The diagram of a class and its neighbours. Those of a hub come a page at a time, with a filter. */
export function showNeighbourhood(parent: HTMLElement, model: ModelIndex, name: string): void {
  const farName = (edge: Edge): string => endsFrom(name, edge).far.entity;
  // Of a hub's neighbours, those that are hubs themselves say the most about the model.
  const weight = (edge: Edge): number => model.edgesOf(farName(edge)).length;
  const edges = model
    .edgesOf(name)
    .map((edge) => facing(name, edge))
    .sort((left, right) => weight(right) - weight(left) || farName(left).localeCompare(farName(right), "en"));
  const sides = [
    { label: "Points at", own: edges.filter(({ principal }) => principal.entity !== name) },
    { label: "Pointed at by", own: edges.filter(({ principal }) => principal.entity === name) },
  ].map(({ label, own }) => ({ own, pages: pager(label, draw) }));
  const filter = html("input", {
    type: "search",
    placeholder: "Filter neighbours",
    "aria-label": "Filter neighbours",
  });
  const figure = diagram(model, name);

  function isWanted(edge: Edge): boolean {
    const { near, far } = endsFrom(name, edge);
    const texts = [far.entity, model.entities.get(far.entity)?.table, far.navigation, near.navigation];
    return texts.some((text) => text !== undefined && folded(text).includes(folded(filter.value)));
  }

  function draw(): void {
    const shown = sides.flatMap(({ own, pages }) => pages.pageOf(own.filter(isWanted)));
    figure.draw([...new Set([name, ...shown.map(farName)])], shown);
  }

  filter.addEventListener("input", () => {
    for (const { pages } of sides) pages.rewind();
    draw();
  });
  if (sides.some(({ own }) => own.length > pageSize)) {
    const [left, right]: Child[] = sides.map(({ pages }) => pages.element);
    figure.element.prepend(html("div", { class: "diagram-tools" }, left, filter, right));
  }
  parent.append(figure.element);
  draw();
}
