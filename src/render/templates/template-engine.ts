import Handlebars from "handlebars";
import { didYouMean } from "../../diagnostics/did-you-mean.js";
import { messageOf } from "../../diagnostics/message-of.js";
import { TablewrightError } from "../../diagnostics/tablewright-error.js";
import type { TemplateContext } from "./context.js";
import type { Helper } from "./helpers.js";
import type { TemplateSource } from "./template-set.js";

/** The helper that `markLines` calls with a file and a line. No template can spell its name by accident. */
const lineHelper = "$line";

const evaluated = new Set([
  "MustacheStatement",
  "BlockStatement",
  "PartialStatement",
  "PartialBlockStatement",
]);

function marker(file: string, line: number): hbs.AST.Statement {
  const [statement] = Handlebars.parse(`{{${lineHelper} "" ${line}}}`).body as [hbs.AST.MustacheStatement];
  Object.assign(statement.params[0] ?? {}, { value: file, original: file });
  return statement;
}

class LineMarker extends Handlebars.Visitor {
  constructor(readonly file: string) {
    super();
  }

  override Program(program: hbs.AST.Program & { chained?: boolean }): void {
    super.Program(program);
    // The body of an `{{else if}}` must stay that one block.
    if (program.chained) return;
    program.body = program.body.flatMap((statement) =>
      evaluated.has(statement.type) ? [marker(this.file, statement.loc.start.line), statement] : [statement],
    );
  }
}

/** Puts a call that prints nothing before each expression, since most of Handlebars' errors name no line. */
function markLines(program: hbs.AST.Program, file: string): hbs.AST.Program {
  new LineMarker(file).accept(program);
  return program;
}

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
    // Strict mode does not reach arguments, so a misspelt list would pass for an empty one.
    this.#handlebars.registerHelper("each", function (this: unknown, list: unknown, options: unknown) {
      if (list === undefined) throw new Error("#each was given something that is not defined");
      return each?.call(this, list, options) as unknown;
    });
    this.#handlebars.registerHelper(lineHelper, (file: string, line: number) => {
      this.#place = { file, line };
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
      return this.#handlebars.compile(markLines(Handlebars.parse(text), path), options);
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
