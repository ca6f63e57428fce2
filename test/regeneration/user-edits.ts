import { posix } from "node:path";
import ts from "typescript";
import { readFiles, writeFiles } from "../support/scratch.js";
import type { Replacement } from "../sync/samples.js";
import type { Flavour, folderOf } from "./folder.js";

// What a user would type, in each ORM and style.

export type Folder = Pick<Awaited<ReturnType<typeof folderOf>>, "out" | "read" | "edit" | "mappingOf">;

const keyOf = ({ target, style }: Flavour) => `${target} ${style}`;

/** A mapping option that is never generated. */
export const ownOption = ({ target }: Flavour) =>
  ({ typeorm: "select: false", "mikro-orm": "hidden: true", sequelize: "validate: { notEmpty: true }" })[
    target
  ];

export const method = (body: string): Replacement => [/}\n$/, `\n  mine() {\n    return ${body};\n  }\n}\n`];

/** Puts `ownOption` into the mapping of a property. */
export function addOption(
  folder: Folder,
  flavour: Flavour,
  file: string,
  name: string,
  option = ownOption(flavour),
) {
  const options = flavour.style === "schema" ? `\\b${name}: \\{` : `\\(\\{(?=[^@;]*\\b${name}[!?])`;
  folder.edit(folder.mappingOf(file), [new RegExp(options), `$& ${option},`]);
}

const addMember = (folder: Folder, file: string, text: string) =>
  folder.edit(`${file}.ts`, [/}\s*$/, `\n  ${text}\n}\n`]);

function addImport(folder: Folder, path: string, name: string, from: string) {
  const isThere = new RegExp(`(import (type )?\\{[^}]*|class )\\b${name.replace("type ", "")}\\b`).test(
    folder.read(path),
  );
  if (!isThere) folder.edit(path, [/^/, `import { ${name} } from "${from}";\n`]);
}

export function ownColumn(folder: Folder, flavour: Flavour, file: string, name: string, column: string) {
  const option = ownOption(flavour);
  const [member, entry] = {
    "typeorm decorators": [`@Column({ name: "${column}", ${option} })\n  ${name}!: string;`],
    "typeorm schema": [`${name}!: string;`, `{ type: "text", name: "${column}", ${option} }`],
    "mikro-orm decorators": [`@Property({ fieldName: "${column}", ${option} })\n  ${name}!: string;`],
    "mikro-orm schema": [`${name}!: string;`, `{ type: "text", fieldName: "${column}", ${option} }`],
    "sequelize schema": [
      `declare ${name}: string;`,
      `{ type: DataTypes.TEXT, field: "${column}", ${option} }`,
    ],
  }[keyOf(flavour)]!;
  addMember(folder, file, member!);
  if (flavour.style === "decorators")
    addImport(
      folder,
      `${file}.ts`,
      /\w+/.exec(member!)![0],
      flavour.target === "typeorm" ? "typeorm" : "@mikro-orm/core",
    );
  if (entry)
    folder.edit(folder.mappingOf(file), [/(columns: |properties: |\.init\(\s*)\{/, `$& ${name}: ${entry},`]);
}

export interface ClassAt {
  readonly name: string;
  readonly file: string;
}

export function ownRelation(
  folder: Folder,
  flavour: Flavour,
  from: ClassAt,
  to: ClassAt,
  name: string,
  column: string,
) {
  const mapping = folder.mappingOf(from.file);
  const specifier = (path: string) => `./${posix.relative(posix.dirname(path), to.file)}.js`;
  const target = `() => ${to.name}`;
  const steps: Record<string, () => void> = {
    "typeorm decorators"() {
      for (const decorator of ["JoinColumn", "ManyToOne"]) addImport(folder, mapping, decorator, "typeorm");
      addMember(
        folder,
        from.file,
        `@ManyToOne(${target}, { persistence: true })\n  @JoinColumn([{ name: "${column}" }])\n  ${name}?: ${to.name};`,
      );
    },
    "typeorm schema"() {
      if (!folder.read(mapping).includes("relations: {"))
        folder.edit(mapping, [/\}\);\n$/, "  relations: {},\n$&"]);
      folder.edit(mapping, [
        "relations: {",
        `$& ${name}: { type: "many-to-one", target: ${target}, joinColumn: { name: "${column}" } },`,
      ]);
    },
    "mikro-orm decorators"() {
      addImport(folder, mapping, "ManyToOne", "@mikro-orm/core");
      addMember(
        folder,
        from.file,
        `@ManyToOne(${target}, { fieldName: "${column}", nullable: true })\n  ${name}?: ${to.name};`,
      );
    },
    "mikro-orm schema": () =>
      folder.edit(mapping, [
        "properties: {",
        `$& ${name}: { kind: "m:1", entity: ${target}, fieldName: "${column}", nullable: true },`,
      ]),
    "sequelize schema"() {
      const start = `export function associate${from.name}(): void {`;
      if (!folder.read(mapping).includes(start)) folder.edit(mapping, [/$/, `\n${start}\n}\n`]);
      folder.edit(mapping, [
        start,
        `$&\n  ${from.name}.belongsTo(${to.name}, { as: "${name}", foreignKey: "${column.replace("_id", "Id")}" });`,
      ]);
    },
  };
  steps[keyOf(flavour)]!();
  addImport(folder, mapping, to.name, specifier(mapping));
  if (flavour.style === "decorators") return;
  addImport(folder, `${from.file}.ts`, `type ${to.name}`, specifier(from.file));
  addMember(folder, from.file, `${flavour.target === "sequelize" ? "declare " : ""}${name}?: ${to.name};`);
}

/** A class that maps the column `id` of a table, and has a method. */
export function ownClass(
  folder: Folder,
  flavour: Flavour,
  name: string,
  file: string,
  table: string,
  method = "mine",
) {
  const body = `\n\n  ${method}() {\n    return 1;\n  }\n}\n`;
  const plain = `export class ${name} {\n  id!: number;${body}`;
  const imported = `import { ${name} } from "./${posix.basename(file)}.js";\n\n`;
  const schema = (from: string, options: string) =>
    `import { EntitySchema } from "${from}";\n${imported}export const ${name[0]!.toLowerCase()}${name.slice(1)}Schema = new EntitySchema<${name}>({\n  tableName: "${table}",\n${options}\n});\n`;
  const id = '{\n    id: { type: "integer", primary: true },\n  },';
  const [declaration, mapping] = {
    "typeorm decorators": [
      `import { Entity, PrimaryGeneratedColumn } from "typeorm";\n\n@Entity("${table}")\nexport class ${name} {\n  @PrimaryGeneratedColumn()\n  id!: number;${body}`,
    ],
    "typeorm schema": [plain, schema("typeorm", `  name: "${name}",\n  target: ${name},\n  columns: ${id}`)],
    "mikro-orm decorators": [
      `import { Entity, PrimaryKey } from "@mikro-orm/core";\n\n@Entity({ tableName: "${table}" })\nexport class ${name} {\n  @PrimaryKey({ type: "integer" })\n  id!: number;${body}`,
    ],
    "mikro-orm schema": [plain, schema("@mikro-orm/core", `  class: ${name},\n  properties: ${id}`)],
    "sequelize schema": [
      `import { Model } from "sequelize";\n\nexport class ${name} extends Model {\n  declare id: number;${body}`,
      `import { DataTypes, type Sequelize } from "sequelize";\n${imported}export function init${name}(sequelize: Sequelize): void {\n  ${name}.init(\n    {\n      id: { type: DataTypes.INTEGER, primaryKey: true },\n    },\n    { sequelize, tableName: "${table}", timestamps: false },\n  );\n}\n`,
    ],
  }[keyOf(flavour)]!;
  writeFiles(folder.out, {
    [`${file}.ts`]: declaration!,
    ...(mapping && { [folder.mappingOf(file)]: mapping }),
  });
}

/** As an editor renames a member: its declaration and its key in the mapping, and no string. */
export function renameInEditor(folder: Folder, file: string, from: string, to: string) {
  const declaration = new RegExp(`(?<=^ +(?:declare |readonly |get )*)${from}(?=[!?:(]| =)`, "m");
  const key = new RegExp(`(?<=[{,]\\s+)${from}(?=: (\\{|DataTypes))`);
  const mapping = folder.mappingOf(file);
  folder.edit(`${file}.ts`, [declaration, to]);
  if (mapping !== `${file}.ts` && key.test(folder.read(mapping))) folder.edit(mapping, [key, to]);
}

/** As a linter's `sort-keys` leaves the code, with the keys of every object in order. */
export function sortKeys(text: string) {
  const file = ts.createSourceFile("file.ts", text, ts.ScriptTarget.Latest, true);
  const commentAt = (end: number) => /^ \/\*.*?\*\//.exec(text.slice(end))?.[0] ?? "";
  function print(node: ts.Node): string {
    const children: ts.Node[] = [];
    ts.forEachChild(node, (child) => void children.push(child));
    const isObject = ts.isObjectLiteralExpression(node) && !children.some(ts.isSpreadAssignment);
    const sorted = isObject ? children.toSorted((a, b) => a.getText().localeCompare(b.getText())) : children;
    const commentOf = ({ end }: ts.Node) => (isObject ? commentAt(end) : "");
    let [result, position] = ["", node === file ? 0 : node.getStart()];
    for (const [index, child] of children.entries()) {
      result += text.slice(position, child.getStart()) + print(sorted[index]!) + commentOf(sorted[index]!);
      position = child.end + commentOf(child).length;
    }
    return result + text.slice(position, node.end);
  }
  return print(file);
}

export async function formatFolder({ out }: Folder, formatter: (text: string) => string | Promise<string>) {
  for (const [path, text] of Object.entries(readFiles(out)))
    if (/^(?!support\/).*\.ts$/.test(path)) writeFiles(out, { [path]: await formatter(text) });
}

/** As an editor renames a class in every file, and in no string. */
export function renameClass({ out, edit }: Folder, from: string, to: string) {
  const uses = new RegExp(`(?<!["'/])\\b${from}\\b`, "g");
  for (const [path, text] of Object.entries(readFiles(out)))
    if (/^(?!support\/).*\.ts$/.test(path) && text.match(uses)) edit(path, [uses, to]);
}
