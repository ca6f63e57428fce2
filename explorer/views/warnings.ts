import { groupBy } from "../../src/collections/maps.js";
import type { Advice } from "../../src/inspect/inspection.js";
import { badge, code, count, fill, html, viewHeader, type Child } from "../dom.js";
import type { ModelIndex } from "../model-index.js";
import { hrefOf } from "../routes.js";

/** A list of up to this many notes starts unfolded. */
const fewNotes = 40;

/** What a warning or a suggestion says. Its object is a link where it belongs to an entity. */
export function noteText(model: ModelIndex, note: Advice, label: Child): HTMLElement {
  const [name] = model.subjectsOf(note);
  const object = code(note.object);
  const subject = name === undefined ? object : html("a", { href: hrefOf({ view: "entity", name }) }, object);
  return html(
    "div",
    {},
    html("p", {}, subject, " ", label),
    html("p", {}, note.message),
    note.evidence !== undefined && html("p", { class: "evidence" }, note.evidence),
  );
}

export function foldingGroup(title: string, size: number, isOpen: boolean, content: Child): HTMLElement {
  return html("details", { open: isOpen && "" }, html("summary", {}, title, " ", count(size)), content);
}

export function groupsByCode(notes: readonly Advice[], content: (group: readonly Advice[]) => Child): Child {
  return [...groupBy(notes, (note) => note.code)].map(([name, group]) => {
    const title = name.charAt(0).toUpperCase() + name.slice(1).replaceAll("-", " ");
    return foldingGroup(title, group.length, notes.length <= fewNotes, content(group));
  });
}

export function warningList(model: ModelIndex, warnings: readonly Advice[]): HTMLElement {
  const items = warnings.map((one) => html("li", {}, noteText(model, one, badge(one.code))));
  return html("ul", { class: "notes" }, items);
}

export function showWarnings(main: HTMLElement, model: ModelIndex): void {
  const summary =
    model.warnings.length === 0
      ? "There are no warnings."
      : "What the model skips or approximates, and what looks unintended in the schema.";
  fill(
    main,
    viewHeader("Warnings", html("p", { class: "muted" }, summary)),
    groupsByCode(model.warnings, (group) => warningList(model, group)),
  );
}
