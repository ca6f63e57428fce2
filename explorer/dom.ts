import { printable } from "../src/inspect/printable.js";

export type Child = Node | string | false | undefined | readonly Child[];
type Attributes = Readonly<Record<string, string | number | false | undefined>>;

/** Strings become text nodes, with the escapes of the other formats for characters that would not show. */
function nodesOf(child: Child): (Node | string)[] {
  if (child === undefined || child === false) return [];
  if (typeof child === "string") return [printable(child)];
  return child instanceof Node ? [child] : child.flatMap(nodesOf);
}

export function fill(parent: Element, ...children: Child[]): void {
  const fragment = document.createDocumentFragment();
  for (const node of nodesOf(children)) fragment.append(node);
  parent.replaceChildren(fragment);
}

function build<Built extends Element>(element: Built, attributes: Attributes, children: Child[]): Built {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) element.setAttribute(name, String(value));
  }
  for (const node of nodesOf(children)) element.append(node);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return build(document.createElement(tag), attributes, children);
}

export function svg(
  tag: keyof SVGElementTagNameMap,
  attributes: Attributes,
  ...children: Child[]
): SVGElement {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(label: Child, attributes: Attributes, onClick: () => void): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", onClick);
  return element;
}

/** A name of up to this length always has room on one line. */
const shortLength = 22;

/** A name that, where it is too long for its place, wraps between its words. */
export function wrappable(name: string): Child {
  if (name.length <= shortLength) return name;
  return name
    .split(/(?<=[_.])|(?<=\p{Ll})(?=\p{Lu})/u)
    .map((word, index) => [
      index > 0 && html("wbr"),
      word.length > shortLength ? html("span", { class: "unbroken" }, word) : word,
    ]);
}

export function code(name: string): HTMLElement {
  return html("code", { class: name.length <= shortLength && "short" }, wrappable(name));
}

export function multiline(text: string): Child {
  return text.split(/\r?\n/).map((line, index) => [index > 0 && html("br"), line.replaceAll("\t", " ")]);
}

export function joined(children: readonly Child[], separator: string): Child {
  return children.map((child, index) => [index > 0 && separator, child]);
}

export function badge(text: string, tone?: "accent" | "undeclared"): HTMLElement {
  return html("span", { class: `badge ${tone ?? ""}` }, text);
}

export function count(value: number): HTMLElement {
  return html("span", { class: "count" }, value.toLocaleString("en"));
}

export function counted(value: number, one: string, many: string = `${one}s`): string {
  return `${value.toLocaleString("en")} ${value === 1 ? one : many}`;
}

export function section(title: string, size: number | undefined, ...children: Child[]): HTMLElement {
  const heading = html("h2", {}, title, size !== undefined && [" ", count(size)]);
  return html("section", { "aria-label": title }, heading, children);
}

export function table(headings: readonly string[], rows: readonly HTMLElement[]): HTMLElement {
  const cells = headings.map((heading) => html("th", { scope: "col" }, heading));
  return html("table", {}, html("thead", {}, html("tr", {}, cells)), html("tbody", {}, rows));
}

export function row(cells: readonly Child[], attributes: Attributes = {}): HTMLElement {
  return html(
    "tr",
    attributes,
    cells.map((cell) => html("td", {}, cell)),
  );
}

/** The heading of a view, which takes the focus when the view opens. */
export function viewHeader(title: Child, ...details: Child[]): HTMLElement {
  return html("header", {}, html("h1", { tabindex: -1 }, title), details);
}
