import { configLines } from "../../src/inspect/config-lines.js";
import type { Advice } from "../../src/inspect/inspection.js";
import { printable } from "../../src/inspect/printable.js";
import { badge, button, counted, fill, html, viewHeader } from "../dom.js";
import type { ModelIndex } from "../model-index.js";
import { foldingGroup, groupsByCode, noteText, warningList } from "./warnings.js";

/** A whole config file. A name in a comment cannot end its line, since every line is made printable. */
function configText(suggestions: readonly Advice[]): string {
  const lines = configLines(suggestions).map((line) => `  ${printable(line)}\n`);
  const body = lines.length === 0 ? "" : `\n${lines.join("")}`;
  return `import { defineConfig } from "tablewright";\n\nexport default defineConfig({${body}});\n`;
}

export function suggestionList(
  model: ModelIndex,
  suggestions: readonly Advice[],
  ticked: Set<Advice>,
): HTMLElement {
  const items = suggestions.map((one) => {
    const box = html("input", { type: "checkbox", "aria-label": `${one.object}: ${one.message}` });
    box.checked = ticked.has(one);
    box.addEventListener("change", () => (box.checked ? ticked.add(one) : ticked.delete(one)));
    const text = noteText(model, one, one.incomplete && badge("to be completed", "undeclared"));
    return html("li", {}, html("label", {}, box, text));
  });
  return html("ul", { class: "notes" }, items);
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

export function showSuggestions(main: HTMLElement, model: ModelIndex, ticked: Set<Advice>): void {
  const summary =
    model.suggestions.length === 0
      ? "There are no suggestions."
      : "The schema hints at these but does not declare them. Tick those that are true, and copy the config.";
  const header = viewHeader("Suggestions", html("p", { class: "muted" }, summary));
  const refuted =
    model.refuted.length > 0 &&
    foldingGroup("Ruled out by the rows", model.refuted.length, false, warningList(model, model.refuted));
  if (model.suggestions.length === 0) return fill(main, header, refuted);

  const text = html("pre", { tabindex: 0 });
  const status = html("span", { class: "muted", role: "status" });
  const hint = html("p", { class: "muted" });
  function update(): void {
    const chosen = model.suggestions.filter((one) => ticked.has(one));
    text.textContent = configText(chosen);
    fill(status, `${counted(chosen.length, "suggestion")} ticked`);
    fill(
      hint,
      "Save it in your project and run tablewright generate. If you have a config, add these entries to it.",
      chosen.some(({ incomplete }) => incomplete) && " An entry stays commented out until you complete it.",
    );
  }

  const list = html(
    "div",
    {},
    groupsByCode(model.suggestions, (group) => suggestionList(model, group, ticked)),
    refuted,
  );
  list.addEventListener("change", update);
  const copyButton = button(
    "Copy",
    { class: "primary" },
    () => void copy(text).then((said) => fill(status, said)),
  );
  const bar = html(
    "div",
    { class: "config-bar" },
    html("code", {}, "tablewright.config.ts"),
    status,
    copyButton,
  );
  const config = html("section", { class: "config", "aria-label": "Config" }, bar, text, hint);
  update();
  fill(main, header, html("div", { class: "beside" }, list, config));
}
