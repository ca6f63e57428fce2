import { html, wrappable } from "./dom.js";

export interface EntityRoute {
  readonly view: "entity";
  readonly name: string;
  /** The property or navigation to scroll to. */
  readonly member?: string;
}

export type Route = EntityRoute | { readonly view: "overview" | "suggestions" | "warnings" };

export function hrefOf(route: Route): string {
  if (route.view !== "entity") return `#/${route.view}`;
  const parts = route.member === undefined ? [route.name] : [route.name, route.member];
  return `#/entity/${parts.map(encodeURIComponent).join("/")}`;
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    // A link that was cut short in a message.
    return part;
  }
}

export function routeOf(hash: string): Route {
  const [, view, name, member] = hash.split("/").map(decoded);
  if (view === "entity" && name) return { view, name, member };
  return { view: view === "suggestions" || view === "warnings" ? view : "overview" };
}

export function entityLink(name: string): HTMLAnchorElement {
  return html("a", { href: hrefOf({ view: "entity", name }) }, wrappable(name));
}
