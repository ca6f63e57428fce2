import { diagram } from "../diagram/diagram.js";
import { count, counted, fill, html, section, viewHeader } from "../dom.js";
import type { ModelIndex } from "../model-index.js";
import { entityLink } from "../routes.js";

/** Beyond these, a diagram of everything is a tangle, and slow to lay out. */
const mostClasses = 100;
const mostEdges = 150;
const hubCount = 20;

function hubs(model: ModelIndex): HTMLElement {
  const ranked = model.classes
    .map((name) => ({ name, size: model.edgesOf(name).length }))
    .sort((left, right) => right.size - left.size)
    .slice(0, hubCount);
  const items = ranked.map(({ name, size }) => {
    const bar = html("span", { class: "bar" });
    bar.style.width = `${(100 * size) / (ranked[0]?.size || 1)}%`;
    return html("li", {}, entityLink(name), count(size), bar);
  });
  return section(
    "Most relationships",
    undefined,
    html(
      "p",
      { class: "muted" },
      "This model is too large for one diagram. Search for an entity, or start from one of these.",
    ),
    html("ol", { class: "hubs" }, items),
  );
}

export function showOverview(main: HTMLElement, model: ModelIndex): void {
  const { database, entities, relationships } = model.inspection;
  const facts = [
    `${database.product} ${database.version}`,
    counted(entities.length, "entity", "entities"),
    counted(relationships.length, "relationship"),
  ];
  const header = viewHeader("Overview", html("p", { class: "muted" }, facts.join(" · ")));
  if (entities.length === 0) return fill(main, header);
  if (model.classes.length > mostClasses || model.edges.length > mostEdges)
    return fill(main, header, hubs(model));
  const figure = diagram(model);
  fill(main, header, figure.element);
  figure.draw(model.classes, model.edges);
}
