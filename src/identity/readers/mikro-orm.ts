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
  type Call,
} from "./nodes.js";
import type { MappedMember, Mapping, NameNode, Reader } from "./reader.js";

const formsOfKinds: Readonly<Record<string, string>> = {
  "m:1": "ManyToOne",
  "1:1": "OneToOne",
  "1:m": "OneToMany",
  "m:n": "ManyToMany",
  embedded: "Embedded",
};

const memberDecorators = ["Property", "PrimaryKey", "Enum", "Formula", ...Object.values(formsOfKinds)];

function kindOf(form: string, options: ts.Node | undefined, isMappedBy: boolean): MappedMember["kind"] {
  if (form === "ManyToMany") return "link";
  if (form === "Embedded") return "embedded";
  if (form === "OneToMany" || (form === "OneToOne" && isMappedBy)) return "inverse";
  if (form.endsWith("ToOne")) return "reference";
  return form === "Formula" || option(options, "formula") ? "other" : "column";
}

function member(name: NameNode, node: ts.Node, { name: form, values, options }: Call): MappedMember {
  const first = (...keys: string[]): ts.Node | undefined =>
    keys.map((key) => option(options, key)).find(Boolean);
  const mappedBy = first("mappedBy") ?? (flag(options, "owner") ? undefined : values[1]);
  return {
    name,
    node,
    form,
    kind: kindOf(form, options, mappedBy !== undefined),
    columns: stringsOf(first("fieldName", "fieldNames", "joinColumn", "joinColumns", "name")),
    isPlain: values.length === 0,
    isMirror: flag(options, "persist") === false,
    target: lastName(first("entity") ?? values[0])?.text,
    inverse: lastName(mappedBy ?? first("inversedBy")),
    linkTable: asString(first("pivotTable")),
  };
}

function tableOf(options: ts.Node | undefined): Pick<Mapping, "table" | "schema"> {
  return {
    table: asString(option(options, "tableName") ?? option(options, "collection")),
    schema: asString(option(options, "schema"))?.text,
  };
}

function isOwnTable(options: ts.Node | undefined): boolean {
  const isSubclass = option(options, "discriminatorValue") && !option(options, "discriminatorColumn");
  return !flag(options, "abstract") && !isSubclass;
}

function decoratedClass(node: ts.ClassDeclaration, imports: readonly Binding[]): Mapping | [] {
  const decorators = decoratorsOf(node, imports);
  const entity = decorators.find(({ name }) => name === "Entity");
  const members = node.members.flatMap((element) => {
    const name = asName(element.name);
    const main = decoratorsOf(element, imports).find((call) => memberDecorators.includes(call.name));
    return name && main ? member(name, element, main) : [];
  });
  if (!node.name || (!entity && members.length === 0)) return [];
  return {
    className: node.name.text,
    node,
    hasTable: entity !== undefined && isOwnTable(entity.options),
    ...tableOf(entity?.options),
    members,
    mentioned: decorators.flatMap(({ options }) => stringsOf(option(options, "properties"))),
  };
}

function schemaMapping(node: ts.Node, options: ts.Node | undefined): Mapping | [] {
  const className = lastName(option(options, "class") ?? option(options, "name"))?.text;
  if (className === undefined) return [];
  const constraints = ["indexes", "uniques"].flatMap((key) => itemsOf(option(options, key)));
  return {
    className,
    node,
    hasTable: isOwnTable(options),
    ...tableOf(options),
    members: entriesOf(option(options, "properties")).map(({ name, node: entry, value }) => {
      const form = formsOfKinds[asString(option(value, "kind"))?.text ?? ""] ?? "Property";
      return member(name, entry, { name: form, values: [], options: value });
    }),
    mentioned: constraints.flatMap((constraint) => stringsOf(option(constraint, "properties"))),
  };
}

export const mikroOrmReader: Reader = {
  packagePrefix: "@mikro-orm/",
  referencesMapColumns: true,
  decoratorKin: [/^(Property|PrimaryKey|Enum|Formula)$/, /^(One|Many)To(One|Many)$/],
  typeStubs: `declare module "@mikro-orm/core" {
    type Rel<T> = T;
    class Collection<T> extends Array<T> { getItems(): T[]; }
  }`,
  read: (file) => [
    ...file.statements
      .filter(ts.isClassDeclaration)
      .flatMap((node) => decoratedClass(node, readImports({ file }))),
    ...entitySchemas(file).flatMap(({ node, options }) => schemaMapping(node, options)),
  ],
};
