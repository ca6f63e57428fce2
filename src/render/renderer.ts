import type { Irregulars } from "../words/inflect.js";
import { rootFrom } from "./imports.js";
import { printModule } from "./print-module.js";
import type { SourceModule } from "./source-module.js";
import type { TemplateContext, TemplateEntity, TemplateModel } from "./templates/context.js";
import { builtInHelpers, type Helper } from "./templates/helpers.js";
import { mendImports } from "./templates/mend-imports.js";
import { printWithSlots } from "./templates/slots.js";
import { TemplateEngine } from "./templates/template-engine.js";
import type { TemplateSet, TemplateSource } from "./templates/template-set.js";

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
  readonly importExtension: string;
}

export interface NewFile {
  readonly path: string;
  readonly text: string;
  /** As the template's name ends: written only when it is missing, merged member by member, or replaced whole. */
  readonly mode: "once" | "merge" | "whole";
}

/** What may stand in the path of a template, and the field of the entity that takes its place. */
const placeholders = { file: "fileName", stem: "fileStem", name: "name" } as const;
const placeholder = /\[(file|stem|name)\]/g;

/** Makes the text of files with the user's templates. Importing this loads ts-morph and Handlebars. */
export class Renderer {
  readonly #engine: TemplateEngine;
  readonly #classes: ReadonlyMap<string, TemplateEntity>;
  readonly #shared: Omit<TemplateContext, "file" | "root">;

  constructor({ templates, helpers, irregulars, ...shared }: RendererOptions) {
    this.#engine = new TemplateEngine(templates.sources.values(), {
      ...builtInHelpers(irregulars),
      ...helpers,
    });
    const { model } = shared;
    this.#classes = new Map([...model.entities, ...model.baseClasses].map((entity) => [entity.name, entity]));
    this.#shared = shared;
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
    return mendImports(render(module.frame, { code }), (name) => this.#classes.has(name));
  }

  /** The files that one of the user's templates writes whole. One that comes out blank is not among them. */
  newFiles(template: string): NewFile[] {
    const pattern = template.replace(/(?<=[^/])\.once$|(?<=\.ts)\.merge$/, "");
    const mode = pattern === template ? "whole" : template.endsWith(".once") ? "once" : "merge";
    const isPerEntity = pattern.search(placeholder) !== -1;
    return (isPerEntity ? this.#shared.model.entities : [undefined]).flatMap((entity) => {
      const path = pattern.replace(
        placeholder,
        (_, part: keyof typeof placeholders) => entity?.[placeholders[part]] ?? "",
      );
      const text = this.#newFile(template, path, entity?.name);
      return text.trim() === "" ? [] : { path, text, mode };
    });
  }

  #newFile(template: string, path: string, entity: string | undefined): string {
    const text = this.#engine.render(template, this.#contextFor(path, entity));
    return /\.[cm]?ts$/.test(path) ? mendImports(text) : text;
  }

  #contextFor(file: string, className: string | undefined): TemplateContext {
    const entity = className === undefined ? undefined : this.#classes.get(className);
    return { ...this.#shared, file, root: rootFrom(file), ...(entity && { entity }) };
  }
}
