import type { Advice, Inspection } from "../src/inspect/inspection.js";
import { html } from "./dom.js";
import { indexModel } from "./model-index.js";
import { routeOf, type Route } from "./routes.js";
import { sidebar } from "./sidebar.js";
import { showEntity } from "./views/entity.js";
import { showOverview } from "./views/overview.js";
import { showSuggestions } from "./views/suggestions.js";
import { showWarnings } from "./views/warnings.js";

const model = indexModel(JSON.parse(document.getElementById("inspection")?.textContent ?? "") as Inspection);
const ticked = new Set<Advice>();
const side = sidebar(model);
const main = html("main");

function showView(route: Route): void {
  switch (route.view) {
    case "overview":
      return showOverview(main, model);
    case "entity":
      return showEntity(main, model, route.name, ticked);
    case "suggestions":
      return showSuggestions(main, model, ticked);
    case "warnings":
      return showWarnings(main, model);
  }
}

function showRoute(): void {
  const route = routeOf(location.hash);
  main.className = `${route.view}-view`;
  showView(route);
  side.markCurrent(route);
  const heading = main.querySelector("h1");
  document.title = `${heading?.textContent} · Tablewright`;
  heading?.focus({ preventScroll: true });
  main.scrollTop = 0;
  if (route.view !== "entity" || route.member === undefined) return;
  const found = main.querySelector(`[data-member="${CSS.escape(route.member)}"]`);
  found?.classList.add("found");
  found?.scrollIntoView({ block: "center" });
}

document.body.append(side.element, main);
window.addEventListener("hashchange", showRoute);
showRoute();
