import { ts } from "ts-morph";
import { readImports, type Binding } from "../../sync/syntax/read-imports.js";
import {
  asName,
  asString,
  decoratorsOf,
  entitySchemas,
  entriesOf,
  flag,
  itemsOf,
  lastName,
  option,
  stringsOf,
  type Entry,
} from "./nodes.js";
import type { ColumnFacts, MappedMember, Mapping, NameNode, Reader } from "./reader.js";

const columnDecorator =
  /^(Primary|PrimaryGenerated|(Create|Update|Delete)Date|Version|View|TreeLevel)?Column$/;
const relationDecorator = /^(One|Many)To(One|Many)$/;

function factsOf(options: ts.Node | undefined, type: ts.Node | undefined, isPrimary: boolean): ColumnFacts {
  const length = option(options, "length");
  return {
    typeName: asString(option(options, "type") ?? type),
    labels: option(options, "enum"),
    length:
      length && (ts.isNumericLiteral(length) || ts.isStringLiteralLike(length)) ? length.text : undefined,
    nullable: flag(options, "nullable") ?? false,
    primary: isPrimary || flag(options, "primary") === true,
  };
}

interface Relation {
  /** As the decorator has it. */
  readonly form: string;
  readonly target: ts.Node | undefined;
  readonly inverse: ts.Node | undefined;
  /** Absent where there is no join column, and empty where it has no options. */
  readonly joins: readonly ts.Node[] | undefined;
  readonly joinTable: ts.Node | undefined;
}

function relation(
  name: NameNode,
  node: ts.Node,
  { form, target, inverse, joins, joinTable }: Relation,
): MappedMember {
  const ownJoins = joins ?? itemsOf(option(joinTable, "joinColumns") ?? option(joinTable, "joinColumn"));
  const isReference = form === "ManyToOne" || (form === "OneToOne" && joins !== undefined);
  return {
    name,
    node,
    form,
    kind: form === "ManyToMany" ? "link" : isReference ? "reference" : "inverse",
    columns: ownJoins.flatMap((join) => stringsOf(option(join, "name"))),
    target: lastName(target)?.text,
    inverse: lastName(inverse),
    targetProperties: (joins ?? []).flatMap((join) => stringsOf(option(join, "referencedColumnName"))),
    linkTable: asString(option(joinTable, "name")),
  };
}

function decoratedMember(node: ts.ClassElement, imports: readonly Binding[]): MappedMember | [] {
  const name = asName(node.name);
  const decorators = decoratorsOf(node, imports);
  const main = decorators.find(
    (call) => columnDecorator.test(call.name) || relationDecorator.test(call.name),
  );
  if (!name || !main) return [];
  const { name: form, values, options } = main;
  if (relationDecorator.test(form)) {
    const join = decorators.find((call) => call.name === "JoinColumn");
    const joinTable = decorators.find((call) => call.name === "JoinTable")?.options;
    const joins = join && itemsOf(join.options ?? join.values[0]);
    return relation(name, node, { form, target: values[0], inverse: values[1], joins, joinTable });
  }
  if (values[0] && ts.isArrowFunction(values[0])) return { name, node, form, kind: "embedded", columns: [] };
  // The first argument of a generated key is its strategy.
  const type = form === "PrimaryGeneratedColumn" ? undefined : values[0];
  const facts = factsOf(options, type, form.startsWith("Primary"));
  return {
    name,
    node,
    form,
    secondForm: decorators.find((call) => call !== main && columnDecorator.test(call.name))?.name,
    kind: "column",
    columns: stringsOf(option(options, "name")),
    isPlain: values.length === 0,
    facts: /^(Delete|View)/.test(form) ? { ...facts, nullable: undefined } : facts,
  };
}

function decoratedClass(node: ts.ClassDeclaration, imports: readonly Binding[]): Mapping | [] {
  const decorators = decoratorsOf(node, imports);
  const entity = decorators.find(({ name }) => name === "Entity" || name === "ViewEntity");
  const members = node.members.flatMap((member) => decoratedMember(member, imports));
  const isMapped = entity || members.length > 0 || decorators.some(({ name }) => name === "ChildEntity");
  if (!node.name || !isMapped) return [];
  return {
    className: node.name.text,
    node,
    hasTable: entity !== undefined,
    table: asString(entity?.values[0] ?? option(entity?.options, "name")),
    schema: asString(option(entity?.options, "schema") ?? option(entity?.options, "database"))?.text,
    members,
    mentioned: decorators
      .filter(({ name }) => name === "Index" || name === "Unique")
      .flatMap(({ values }) => values.filter(ts.isArrayLiteralExpression).flatMap(stringsOf)),
  };
}

function schemaColumn({ name, node, value }: Entry): MappedMember {
  const columns = stringsOf(option(value, "name"));
  return {
    name,
    node,
    form: "",
    kind: "column",
    columns,
    isPlain: true,
    facts: factsOf(value, undefined, false),
  };
}

function schemaRelation({ name, node, value }: Entry): MappedMember {
  const type = asString(option(value, "type"))?.text ?? "";
  const join = option(value, "joinColumn");
  return relation(name, node, {
    form: type.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase()),
    target: option(value, "target"),
    inverse: option(value, "inverseSide"),
    joins: join && itemsOf(join),
    joinTable: option(value, "joinTable"),
  });
}

function schemaMapping(node: ts.Node, options: ts.Node | undefined): Mapping | [] {
  const className = lastName(option(options, "target") ?? option(options, "name"))?.text;
  if (className === undefined) return [];
  const constraints = ["indices", "uniques"].flatMap((key) => itemsOf(option(options, key)));
  return {
    className,
    node,
    hasTable: asString(option(options, "type"))?.text !== "entity-child",
    table: asString(option(options, "tableName")),
    schema: asString(option(options, "schema") ?? option(options, "database"))?.text,
    members: [
      ...entriesOf(option(options, "columns")).map(schemaColumn),
      ...entriesOf(option(options, "relations")).map(schemaRelation),
      ...entriesOf(option(options, "embeddeds")).map(({ name, node }): MappedMember => ({
        name,
        node,
        form: "",
        kind: "embedded",
        columns: [],
      })),
    ],
    mentioned: constraints.flatMap((constraint) => stringsOf(option(constraint, "columns"))),
  };
}

export const typeormReader: Reader = {
  packagePrefix: "typeorm",
  referencesMapColumns: true,
  decoratorKin: [columnDecorator, /^((One|Many)To(One|Many)|TreeParent|TreeChildren)$/],
  typeStubs: 'declare module "typeorm" { type Relation<T> = T; }',
  read: (file) => [
    ...file.statements
      .filter(ts.isClassDeclaration)
      .flatMap((node) => decoratedClass(node, readImports({ file }))),
    ...entitySchemas(file).flatMap(({ node, options }) => schemaMapping(node, options)),
  ],
};
