import { ts } from "ts-morph";
import type { Irregulars } from "../words/inflect.js";
import { printModule } from "./print-module.js";
import type { SourceModule } from "./source-module.js";
import type { TemplateContext, TemplateEntity, TemplateModel } from "./templates/context.js";
import { builtInHelpers, type Helper } from "./templates/helpers.js";
import { printWithSlots } from "./templates/slots.js";
import { TemplateEngine } from "./templates/template-engine.js";
import type { TemplateSet, TemplateSource } from "./templates/template-set.js";

function namesUsedIn(file: ts.SourceFile): Set<string> {
  const names = new Set<string>();
  function visit(node: ts.Node): void {
    if (ts.isIdentifier(node)) names.add(node.text);
    else if (!ts.isImportDeclaration(node)) ts.forEachChild(node, visit);
  }
  visit(file);
  return names;
}

/** The text with the import cut down to the names in `used`, or without it if none is left. */
function narrowed(text: string, file: ts.SourceFile, statement: ts.Statement, used: Set<string>): string {
  const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
  const bindings = clause?.namedBindings;
  if (!bindings || !ts.isNamedImports(bindings)) return text;
  const kept = bindings.elements.filter(({ name }) => used.has(name.text));
  if (kept.length === bindings.elements.length) return text;
  if (kept.length > 0 || clause.name) {
    const list = kept.map((element) => element.getText(file)).join(", ");
    return `${text.slice(0, bindings.getStart(file))}{ ${list} }${text.slice(bindings.end)}`;
  }
  const before = text.slice(0, statement.getStart(file));
  const startsBlock = before === "" || before.endsWith("\n\n");
  return before + text.slice(statement.end).replace(startsBlock ? /^[ \t]*\n*/ : /^[ \t]*\n/, "");
}

/** Lets a template import all that any entity may need, and still pass `noUnusedLocals`. */
export function dropUnusedImports(text: string): string {
  const file = ts.createSourceFile("module.ts", text, ts.ScriptTarget.Latest);
  const used = namesUsedIn(file);
  // From the end, so that the positions of earlier statements hold.
  return file.statements.reduceRight((result, statement) => narrowed(result, file, statement, used), text);
}

/** Prints modules in the built-in templates, whose slots are empty and whose frames need no model. */
export function builtInRenderer(templates: Iterable<TemplateSource>): (module: SourceModule) => string {
  const engine = new TemplateEngine(templates, {});
  return (module) =>
    engine.render(module.frame, { file: `${module.fileName}.ts`, code: printModule(module) });
}

export interface RendererOptions {
  readonly templates: TemplateSet;
  readonly helpers?: Readonly<Record<string, Helper>>;
  readonly irregulars?: Irregulars;
  readonly model: TemplateModel;
  readonly target: string;
  readonly style: string;
}

/** Makes the text of files with the user's templates. Importing this loads ts-morph and Handlebars. */
export class Renderer {
  readonly #engine: TemplateEngine;
  readonly #classes: ReadonlyMap<string, TemplateEntity>;
  readonly #shared: Omit<TemplateContext, "file">;

  constructor({ templates, helpers, irregulars, model, target, style }: RendererOptions) {
    this.#engine = new TemplateEngine(templates.sources.values(), {
      ...builtInHelpers(irregulars),
      ...helpers,
    });
    this.#classes = new Map([...model.entities, ...model.baseClasses].map((entity) => [entity.name, entity]));
    this.#shared = { model, target, style };
  }

  /** A file of the target: printed, then framed. */
  module(module: SourceModule): string {
    const context = this.#contextFor(`${module.fileName}.ts`, module.entity);
    const render = (name: string, more?: Partial<TemplateContext>): string =>
      this.#engine.render(name, { ...context, ...more });
    const code =
      module.frame === "entity" && context.entity
        ? printWithSlots(module, context.entity, render, printModule)
        : printModule(module);
    return dropUnusedImports(render(module.frame, { code }));
  }

  /** A file that one of the user's templates writes whole. */
  newFile(template: string, path: string, entity: string | undefined): string {
    const text = this.#engine.render(template, this.#contextFor(path, entity));
    return /\.[cm]?ts$/.test(path) ? dropUnusedImports(text) : text;
  }

  #contextFor(file: string, className: string | undefined): TemplateContext {
    const entity = className === undefined ? undefined : this.#classes.get(className);
    return { ...this.#shared, file, ...(entity && { entity }) };
  }
}
