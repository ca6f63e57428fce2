import type { Inspection } from "../src/inspect/inspection.js";
import { html } from "./dom.js";
import { indexModel } from "./model-index.js";
import { routeOf, type Route } from "./routes.js";
import { sidebar } from "./sidebar.js";
import { Ticks } from "./ticks.js";
import { showEntity } from "./views/entity.js";
import { showOverview } from "./views/overview.js";
import { showSuggestions } from "./views/suggestions.js";
import { showWarnings } from "./views/warnings.js";

interface Visit {
  readonly main: HTMLElement;
  scrollTop: number;
}

const model = indexModel(JSON.parse(document.getElementById("inspection")?.textContent ?? "") as Inspection);
const ticks = new Ticks();
const side = sidebar(model);

/** The view of each recent entry of the history, so that Back finds it as it was left. */
const visits = new Map<unknown, Visit>();
const mostVisits = 50;
let current: Visit | undefined;

function showView(main: HTMLElement, route: Route): void {
  switch (route.view) {
    case "overview":
      return showOverview(main, model);
    case "entity":
      return showEntity(main, model, route, ticks);
    case "suggestions":
      return showSuggestions(main, model, ticks);
    case "warnings":
      return showWarnings(main, model);
  }
}

function firstVisit(route: Route): Visit {
  const main = document.body.appendChild(html("main", { class: `${route.view}-view` }));
  const visit = { main, scrollTop: 0 };
  history.replaceState(Math.random(), "");
  visits.set(history.state, visit);
  if (visits.size > mostVisits) visits.delete(visits.keys().next().value);
  showView(main, route);
  return visit;
}

function showRoute(): void {
  const route = routeOf(location.hash);
  if (current) {
    current.scrollTop = current.main.scrollTop;
    current.main.remove();
  }
  const earlier = visits.get(history.state);
  if (earlier) document.body.appendChild(earlier.main).scrollTop = earlier.scrollTop;
  current = earlier ?? firstVisit(route);
  side.markCurrent(route);
  const heading = current.main.querySelector("h1");
  document.title = `${heading?.textContent} · Tablewright`;
  heading?.focus({ preventScroll: true });
}

document.body.append(side.element);
window.addEventListener("hashchange", showRoute);
showRoute();
