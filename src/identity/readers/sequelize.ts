import { ts } from "ts-morph";
import {
  asName,
  asString,
  descendants,
  entriesOf,
  lastName,
  option,
  stringsOf,
  type Entry,
} from "./nodes.js";
import type { MappedMember, Mapping, Reader } from "./reader.js";

const kinds: Readonly<Record<string, MappedMember["kind"]>> = {
  belongsTo: "reference",
  hasOne: "inverse",
  hasMany: "inverse",
  belongsToMany: "link",
};

/** A statement such as `Order.belongsTo(...)`. */
interface ModelCall {
  readonly node: ts.Node;
  readonly model: string;
  readonly method: string;
  readonly values: readonly ts.Node[];
}

function modelCalls(file: ts.SourceFile): ModelCall[] {
  return descendants(file, ts.isExpressionStatement).flatMap((node) => {
    const call = node.expression;
    if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return [];
    const model = asName(call.expression.expression)?.text;
    return model ? { node, model, method: call.expression.name.text, values: call.arguments } : [];
  });
}

function attribute({ name, node, value }: Entry): MappedMember {
  const type = option(value, "type") ?? value;
  const isVirtual = lastName(ts.isCallExpression(type) ? type.expression : type)?.text === "VIRTUAL";
  const columns = stringsOf(option(value, "field"));
  return { name, node, form: "", kind: isVirtual ? "other" : "column", columns, isPlain: true };
}

/** Its `columns` are those of the foreign key, by the names of their attributes. */
function association({ node, method, values: [target, options] }: ModelCall): MappedMember | [] {
  const alias = option(options, "as");
  const name = asString(option(alias, "plural") ?? alias);
  const kind = Object.hasOwn(kinds, method) ? kinds[method] : undefined;
  if (!name || !kind) return [];
  const key = option(options, "foreignKey");
  const columns = stringsOf(option(key, "name") ?? key);
  const targetProperties = [
    ...stringsOf(option(options, "targetKey")),
    ...(kind === "inverse" ? columns : []),
  ];
  return { name, node, form: method, kind, columns, target: lastName(target)?.text, targetProperties };
}

function read(file: ts.SourceFile): Mapping[] {
  const calls = modelCalls(file);
  return calls
    .filter(({ method, values }) => method === "init" && values.length === 2)
    .map(({ node, model, values: [attributes, options] }) => {
      const associations = calls.filter((call) => call.model === model).flatMap(association);
      return {
        className: model,
        node,
        hasTable: true,
        table: asString(option(options, "tableName")),
        schema: asString(option(options, "schema"))?.text,
        members: [...entriesOf(attributes).map(attribute), ...associations],
        mentioned: associations.flatMap(({ kind, columns }) => (kind === "reference" ? columns : [])),
      };
    });
}

export const sequelizeReader: Reader = {
  packagePrefix: "sequelize",
  referencesMapColumns: false,
  typeStubs: 'declare module "sequelize" { type NonAttribute<T> = T; }',
  read,
};
