import Handlebars from "handlebars";

// No template can spell these helpers' names by accident. They print nothing.

/** Called with a file and a line. */
export const lineHelper = "$line";

/** Called with the value at which a path starts, and the names that follow. */
export const pathHelper = "$path";

type Expression = hbs.AST.Expression;
type Path = hbs.AST.PathExpression;

/** What expressions, blocks and partials have in common. A partial has a `name` in place of `path`. */
interface Call {
  readonly path?: Expression;
  readonly name?: Expression;
  readonly params: readonly Expression[];
  readonly hash?: hbs.AST.Hash;
}

const evaluated = new Set([
  "MustacheStatement",
  "BlockStatement",
  "PartialStatement",
  "PartialBlockStatement",
]);

function literal(value: string | number): Expression {
  const type = typeof value === "string" ? "StringLiteral" : "NumberLiteral";
  return { type, value, original: value } as unknown as Expression;
}

function callOf(helper: string, params: Expression[]): hbs.AST.Statement {
  const [statement] = Handlebars.parse(`{{${helper}}}`).body as [hbs.AST.MustacheStatement];
  return Object.assign(statement, { params });
}

interface Surroundings {
  readonly file: string;
  isHelper(name: string): boolean;
  /** Told the name of each argument that a partial is given, as `bold` in `{{> _row bold=true}}`. */
  onPartialArgument(name: string): void;
}

class Instrumenter extends Handlebars.Visitor {
  /** Those of the enclosing blocks, as in `{{#each list as |item|}}`. */
  #blockParams: readonly string[] = [];

  constructor(readonly surroundings: Surroundings) {
    super();
  }

  override Program(program: hbs.AST.Program & { chained?: boolean }): void {
    const outer = this.#blockParams;
    this.#blockParams = [...outer, ...(program.blockParams ?? [])];
    super.Program(program);
    // The body of an `{{else if}}` is no longer that one block. The parser has trimmed its white space already.
    program.chained = false;
    program.body = program.body.flatMap((statement) => {
      if (!evaluated.has(statement.type)) return statement;
      const call = statement as unknown as Call;
      if (call.name) for (const { key } of call.hash?.pairs ?? []) this.surroundings.onPartialArgument(key);
      const line = callOf(lineHelper, [literal(this.surroundings.file), literal(statement.loc.start.line)]);
      return [line, ...this.#pathsOf(call).map((path) => this.#check(path)), statement];
    });
    this.#blockParams = outer;
  }

  /** The paths that the call looks up in the context. */
  #pathsOf({ path, name, params, hash }: Call): Path[] {
    const isHelper = path?.type === "PathExpression" && this.surroundings.isHelper((path as Path).original);
    const head = name?.type === "SubExpression" ? [name] : path && !isHelper ? [path] : [];
    return [...head, ...params, ...(hash?.pairs ?? []).map(({ value }) => value)].flatMap((expression) => {
      if (expression.type === "SubExpression") return this.#pathsOf(expression as hbs.AST.SubExpression);
      return expression.type === "PathExpression" ? (expression as Path) : [];
    });
  }

  #check(path: Path): hbs.AST.Statement {
    const [first = ""] = path.parts;
    const isBlockParam =
      path.depth === 0 && this.#blockParams.includes(first) && !/^(\.|this\b)/.test(path.original);
    const parts = path.data || isBlockParam ? [first] : [];
    const start = { ...path, parts, original: parts[0] ?? "this" };
    return callOf(pathHelper, [start, ...path.parts.slice(parts.length).map(literal)]);
  }
}

/**
 * Puts calls before each expression, to note its line and to check its names. Most of Handlebars' errors name no
 * line, and its strict mode does not reach arguments.
 */
export function instrument(program: hbs.AST.Program, surroundings: Surroundings): hbs.AST.Program {
  new Instrumenter(surroundings).accept(program);
  return program;
}
