import { count, counted, fill, html, wrappable } from "./dom.js";
import type { ModelIndex } from "./model-index.js";
import { hrefOf, type Route } from "./routes.js";
import { searcher, type Match } from "./search.js";

export interface Sidebar {
  readonly element: HTMLElement;
  markCurrent(route: Route): void;
}

/** The arrow keys move through the list, so that Tab need not pass a thousand links. */
function matchLink({ name, detail, member }: Match): HTMLAnchorElement {
  return html(
    "a",
    { href: hrefOf({ view: "entity", name, member }), tabindex: -1, "data-name": name },
    html("span", {}, wrappable(name)),
    detail !== undefined && html("small", {}, wrappable(detail)),
  );
}

function handleKeys(input: HTMLInputElement, list: HTMLElement): void {
  input.addEventListener("keydown", (event) => {
    const first = list.querySelector("a");
    if (event.isComposing || (event.key !== "Enter" && event.key !== "ArrowDown")) return;
    event.preventDefault();
    if (event.key === "Enter") first?.click();
    else first?.focus();
  });
  list.addEventListener("keydown", (event) => {
    const current = document.activeElement;
    const moves: Partial<Record<string, Element | null>> = {
      ArrowDown: current?.nextElementSibling,
      ArrowUp: current?.previousElementSibling ?? input,
      Home: list.firstElementChild,
      End: list.lastElementChild,
      Escape: input,
    };
    const next = moves[event.key];
    if (!(next instanceof HTMLElement)) return;
    event.preventDefault();
    next.focus();
  });
  document.addEventListener("keydown", (event) => {
    const isTyping = event.target instanceof HTMLInputElement && event.target.type === "search";
    if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
}

export function sidebar(model: ModelIndex): Sidebar {
  const search = searcher(model);
  const input = html("input", {
    type: "search",
    placeholder: "Class, table or column",
    "aria-label": "Search by class, table, property or column",
    "aria-keyshortcuts": "/",
    spellcheck: "false",
  });
  const status = html("p", { class: "list-status", role: "status" });
  const list = html("nav", { class: "entity-list", "aria-label": "Entities", tabindex: -1 });
  const views = [
    html("a", { href: hrefOf({ view: "overview" }) }, "Overview"),
    html("a", { href: hrefOf({ view: "suggestions" }) }, "Suggestions ", count(model.suggestions.length)),
    html("a", { href: hrefOf({ view: "warnings" }) }, "Warnings ", count(model.warnings.length)),
  ];
  let current: Route = { view: "overview" };

  function markCurrent(route: Route): void {
    current = route;
    for (const link of views) link.ariaCurrent = link.hash === hrefOf(route) ? "page" : null;
    for (const link of list.querySelectorAll("a")) {
      link.ariaCurrent = route.view === "entity" && link.dataset.name === route.name ? "page" : null;
    }
  }

  function showMatches(): void {
    const matches = search(input.value);
    fill(list, matches.map(matchLink));
    fill(status, input.value.trim() === "" ? "Entities" : counted(matches.length, "match", "matches"));
    list.scrollTop = 0;
    markCurrent(current);
  }

  input.addEventListener("input", showMatches);
  handleKeys(input, list);
  showMatches();
  return {
    element: html(
      "aside",
      { class: "sidebar" },
      html("p", { class: "brand" }, "Tablewright"),
      html("nav", { class: "views", "aria-label": "Views" }, views),
      html("div", { class: "search", role: "search" }, input, html("kbd", { "aria-hidden": "true" }, "/")),
      status,
      list,
    ),
    markCurrent(route) {
      markCurrent(route);
      list.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
    },
  };
}
