import Handlebars from "handlebars";

/** The helper that `markLines` calls with a file and a line. No template can spell its name by accident. */
export const lineHelper = "$line";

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
export function markLines(program: hbs.AST.Program, file: string): hbs.AST.Program {
  new LineMarker(file).accept(program);
  return program;
}
