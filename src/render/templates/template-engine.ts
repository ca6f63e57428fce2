import Handlebars from "handlebars";
import { didYouMean } from "../../diagnostics/did-you-mean.js";
import { messageOf } from "../../diagnostics/message-of.js";
import { TablewrightError } from "../../diagnostics/tablewright-error.js";
import type { TemplateContext } from "./context.js";
import { ContextFields } from "./context-fields.js";
import type { Helper } from "./helpers.js";
import { instrument, lineHelper, pathHelper } from "./instrument.js";
import type { TemplateSource } from "./template-set.js";

const maxDepth = 100;
const tooDeep = `templates include each other more than ${maxDepth} deep`;

interface Place {
  readonly file: string;
  readonly line: number;
}

/** Handlebars puts the line of a syntax error in one of two places, depending on who found it. */
function lineOfSyntaxError(error: unknown): number {
  const { lineNumber } = error as { lineNumber?: number };
  return lineNumber ?? Number(/error on line (\d+)/.exec(messageOf(error))?.[1] ?? 1);
}

/** Compiles templates in strict mode without HTML escaping, and reports each mistake with its file and line. */
export class TemplateEngine {
  readonly #handlebars = Handlebars.create();
  readonly #compiled = new Map<string, Handlebars.TemplateDelegate>();
  readonly #fields = new ContextFields();
  #place: Place = { file: "", line: 1 };
  #depth = 0;

  constructor(sources: Iterable<TemplateSource>, helpers: Readonly<Record<string, Helper>>) {
    this.#registerHelpers(helpers);
    for (const source of sources) {
      const template = this.#compile(source);
      this.#compiled.set(source.name, template);
      this.#handlebars.registerPartial(source.name, this.#asPartial(template));
    }
  }

  render(name: string, context: Partial<TemplateContext>): string {
    this.#depth = 0;
    const template = this.#compiled.get(name);
    if (!template) throw new Error(`The built-in template ${name}.hbs is missing.`);
    this.#fields.learn(context);
    try {
      return template(context);
    } catch (cause) {
      const isOverflow = cause instanceof RangeError && cause.message.includes("call stack");
      const problem = isOverflow ? tooDeep : messageOf(cause);
      throw this.#mistake(this.#place, `${this.#plain(problem)} (while writing ${context.file})`, cause);
    }
  }

  #registerHelpers(helpers: Readonly<Record<string, Helper>>): void {
    const { each } = this.#handlebars.helpers;
    // A list that is absent, such as the columns of a many-to-many, must not pass for an empty one.
    this.#handlebars.registerHelper("each", function (this: unknown, list: unknown, options: unknown) {
      if (list === undefined) throw new Error("#each was given something that is not defined");
      return each?.call(this, list, options) as unknown;
    });
    this.#handlebars.registerHelper(lineHelper, (file: string, line: number) => {
      this.#place = { file, line };
      return "";
    });
    this.#handlebars.registerHelper(pathHelper, (start: unknown, ...rest: unknown[]) => {
      this.#fields.check(start, rest.slice(0, -1) as string[]);
      return "";
    });
    for (const [name, helper] of Object.entries(helpers)) {
      this.#handlebars.registerHelper(name, function (this: unknown, ...args: unknown[]) {
        try {
          return helper.apply(this, args as never[]);
        } catch (cause) {
          throw new Error(`the helper ${name} failed: ${messageOf(cause)}`, { cause });
        }
      });
    }
  }

  #compile({ path, text }: TemplateSource): Handlebars.TemplateDelegate {
    const knownHelpers = Object.fromEntries(
      Object.keys(this.#handlebars.helpers).map((name) => [name, true]),
    );
    const options = { strict: true, noEscape: true, knownHelpers, knownHelpersOnly: true };
    try {
      // `compile` waits for the first use, and a template that is never used should not hide a mistake.
      this.#handlebars.precompile(text, options);
      const program = instrument(Handlebars.parse(text), {
        file: path,
        isHelper: (name) => Object.hasOwn(knownHelpers, name),
        onPartialArgument: (name) => this.#fields.allow(name),
      });
      return this.#handlebars.compile(program, options);
    } catch (cause) {
      throw this.#mistake(
        { file: path, line: lineOfSyntaxError(cause) },
        this.#plain(messageOf(cause)),
        cause,
      );
    }
  }

  #asPartial(template: Handlebars.TemplateDelegate): Handlebars.TemplateDelegate {
    return (context: unknown, options) => {
      if (++this.#depth > maxDepth) throw new Error(tooDeep);
      const text = template(context, options);
      this.#depth--;
      return text;
    };
  }

  /** Handlebars' message without its own position and its talk of compiler options. */
  #plain(message: string): string {
    return message
      .replace(/ - \d+:\d+$/, "")
      .replace(/^("[^]*") not defined in [^]*/, "$1 is not defined here")
      .replace(/^Cannot use 'in' operator to search for '(.*?)' in [^]*/, '"$1" is asked of a plain value')
      .replace(
        /^Cannot read properties of \w+ \(reading '(.*)'\)/,
        'what should hold "$1" is not defined here',
      )
      .replace(/^You specified knownHelpersOnly, but used the unknown helper (.*)/, (_, name: string) =>
        `there is no helper "${name}". ${didYouMean(name, Object.keys(this.#handlebars.helpers)) ?? ""}`.trim(),
      );
  }

  #mistake({ file, line }: Place, problem: string, cause: unknown): TablewrightError {
    return new TablewrightError(`${file}:${line}: ${problem}`, {
      hint: "Mend the template. Guard a value that may be absent with {{#if}}; docs/templates.md lists the context and the helpers.",
      cause,
    });
  }
}
