import { ts } from "ts-morph";
import { warning, type Warning } from "../diagnostics/warning.js";
import type { Entity } from "../model/entity.js";
import { valueOf } from "../sync/syntax/lists-of.js";
import { importedName, readImports } from "../sync/syntax/read-imports.js";
import { declaredName, mappedColumn, type CodeFile, type EntityCode } from "./code-file.js";
import type { FolderCode } from "./folder-code.js";
import { asString, entriesOf } from "./readers/nodes.js";

/** The strings of an enum, array or object. Undefined if it holds anything else. */
function labelsIn(node: ts.Node): string[] | undefined {
  const value = valueOf(node);
  const items = ts.isEnumDeclaration(value)
    ? value.members.map(({ initializer }) => initializer)
    : ts.isArrayLiteralExpression(value)
      ? value.elements
      : entriesOf(value).map((entry) => entry.value);
  const labels = items.flatMap((item) => asString(item)?.text ?? []);
  return labels.length > 0 && labels.length === items.length ? labels : undefined;
}

function labelsOf(code: FolderCode, file: CodeFile, node: ts.Node): string[] | undefined {
  if (!ts.isIdentifier(node)) return labelsIn(node);
  const origin = code.origin(file, node.text);
  const name = importedName(readImports(file), node.text);
  const statement =
    origin === "package" ? undefined : origin?.file.statements.find((one) => declaredName(one) === name);
  return statement && labelsIn(statement);
}

const listed = (labels: readonly string[]): string => labels.map((label) => JSON.stringify(label)).join(", ");

/** Compares each enum that the user maps a column with, in the place of the generated one, with the column's labels. */
export function checkEnums(
  code: FolderCode,
  entity: Entity,
  user: EntityCode,
  generated: EntityCode,
): Warning[] {
  const { mappingFile: file, mapping } = user;
  const { columns } = entity.table;
  return (mapping?.members ?? []).flatMap((member) => {
    const node = member.facts?.labels;
    const columnName =
      node &&
      mappedColumn(
        member,
        columns.map(({ name }) => name),
      );
    const labels = columns.find(({ name }) => name === columnName)?.type.values;
    if (!file || !generated.mappingFile || !node || !labels) return [];
    const name = ts.isIdentifier(node) ? node.text : undefined;
    if (readImports(generated.mappingFile).some(({ local }) => local === name)) return [];

    const own = labelsOf(code, file, node);
    // Of an enum that cannot be read, only what this run sees for the first time can be told.
    const recorded = code.recordedText("enums.ts");
    const lacking = labels.filter(
      (label) => !(own?.includes(label) ?? recorded?.includes(JSON.stringify(label)) ?? true),
    );
    const surplus = (own ?? []).filter((label) => !labels.includes(label));
    const problems = [
      ...(lacking.length > 0 ? [`${own ? "lacks" : "may lack"} ${listed(lacking)}`] : []),
      ...(surplus.length > 0 ? [`has ${listed(surplus)}, which the column does not`] : []),
    ];
    if (problems.length === 0) return [];
    const subject = `Your enum ${name === undefined ? "" : `${name} `}for ${entity.name}.${member.name.text}`;
    const message = `${subject} ${problems.join(", and ")}. Bring it up to date, or a migration changes the column's labels.`;
    return warning("code-disagrees", `${entity.tableId}.${columnName}`, message);
  });
}
