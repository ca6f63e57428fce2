import { printModule } from "./print-module.js";
import type { SourceModule } from "./source-module.js";
import { TemplateEngine } from "./templates/template-engine.js";
import type { TemplateSource } from "./templates/template-set.js";

/** Prints modules in the built-in templates, whose slots are empty and whose frames need no model. */
export class PlainRenderer {
  readonly #engine: TemplateEngine;

  constructor(builtIn: Iterable<TemplateSource>) {
    this.#engine = new TemplateEngine(builtIn, {});
  }

  module(module: SourceModule): string {
    return this.#engine.render(module.frame, { file: `${module.fileName}.ts`, code: printModule(module) });
  }
}
