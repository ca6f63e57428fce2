import { configLines } from "../../src/inspect/config-lines.js";
import type { Advice } from "../../src/inspect/inspection.js";
import { badge, button, counted, fill, html, viewHeader } from "../dom.js";
import type { ModelIndex } from "../model-index.js";
import type { Ticks } from "../ticks.js";
import { foldingGroup, groupsByCode, noteText, warningList } from "./warnings.js";

/** A whole config file. A name cannot end the comment that it is in, since `html` escapes line ends. */
function configFile(suggestions: readonly Advice[]): HTMLElement[] {
  const lines = [
    'import { defineConfig } from "tablewright";',
    "",
    "export default defineConfig({",
    ...configLines(suggestions).map((line) => `  ${line}`),
    "});",
  ];
  return lines.map((line) => html("span", { class: /^ *\/\//.test(line) && "muted" }, line, new Text("\n")));
}

export function suggestionList(model: ModelIndex, suggestions: readonly Advice[], ticks: Ticks): HTMLElement {
  const items = suggestions.map((one) => {
    const box = html("input", { type: "checkbox" });
    box.addEventListener("change", () => ticks.set([one], box.checked));
    ticks.watch(() => (box.checked = ticks.has(one)));
    const text = noteText(model, one, [
      one.doubtful && [badge("weak guess"), " "],
      one.incomplete && badge("to be completed", "undeclared"),
    ]);
    return html("li", {}, html("label", {}, box, text));
  });
  return html("ul", { class: "notes" }, items);
}

function tickAll(suggestions: readonly Advice[], ticks: Ticks): HTMLElement {
  const areTicked = (): boolean => suggestions.every((one) => ticks.has(one));
  const toggle = button("", { class: "tick-all" }, () => ticks.set(suggestions, !areTicked()));
  ticks.watch(() => fill(toggle, areTicked() ? "Untick all" : "Tick all"));
  return toggle;
}

/** Where the browser refuses the clipboard, the text is selected for the reader to copy. */
async function copy(source: HTMLElement): Promise<string> {
  try {
    await navigator.clipboard.writeText(source.textContent ?? "");
    return "Copied";
  } catch {
    getSelection()?.selectAllChildren(source);
    return "Selected: press Ctrl+C or ⌘C";
  }
}

function configPanel(suggestions: readonly Advice[], ticks: Ticks): HTMLElement {
  const text = html("pre", { tabindex: 0 });
  const status = html("span", { class: "muted", role: "status" });
  const hint = html("p", { class: "muted" });
  ticks.watch(() => {
    const chosen = suggestions.filter((one) => ticks.has(one));
    fill(text, configFile(chosen));
    fill(status, `${counted(chosen.length, "suggestion")} ticked`);
    fill(
      hint,
      ["Save it in your project and run ", html("code", {}, "tablewright generate"), ". "],
      "If you have a config already, add these entries to it. ",
      chosen.some(({ incomplete }) => incomplete) && "An entry is commented out until you complete it.",
    );
  });
  const copyButton = button("Copy", { class: "primary" }, async () => fill(status, await copy(text)));
  const bar = html(
    "div",
    { class: "config-bar" },
    html("code", {}, "tablewright.config.ts"),
    status,
    copyButton,
  );
  return html("section", { class: "config", "aria-label": "Config" }, bar, text, hint);
}

export function showSuggestions(main: HTMLElement, model: ModelIndex, ticks: Ticks): void {
  const { suggestions, refuted } = model;
  const summary =
    suggestions.length === 0
      ? "There are no suggestions."
      : "The schema hints at these but does not declare them. Tick those that are true, and copy the config.";
  const header = viewHeader("Suggestions", html("p", { class: "muted" }, summary));
  const ruledOut =
    refuted.length > 0 &&
    foldingGroup("Ruled out by the rows", refuted.length, false, warningList(model, refuted));
  if (suggestions.length === 0) return fill(main, header, ruledOut);
  const groups = groupsByCode(suggestions, (group) => [
    group.length > 1 && tickAll(group, ticks),
    suggestionList(model, group, ticks),
  ]);
  const list = html("div", {}, groups, ruledOut);
  fill(main, header, html("div", { class: "beside" }, list, configPanel(suggestions, ticks)));
}
