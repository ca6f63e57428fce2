import type { Database } from "../catalog/catalog.js";
import type { Column } from "../catalog/column.js";
import { warning, type Warning } from "../diagnostics/warning.js";
import type { Property } from "../model/entity.js";
import type { Model } from "../model/model.js";
import type { Navigation } from "../model/navigation.js";
import type { OwnCode } from "./own-code.js";
import type { ColumnFacts, MappedMember, Mapping } from "./readers/reader.js";

const synonyms = [
  ["integer", "int", "int4"],
  ["smallint", "int2"],
  ["bigint", "int8"],
  ["numeric", "decimal", "dec"],
  ["character varying", "varchar"],
  ["character", "char"],
  ["boolean", "bool"],
  ["real", "float4"],
  ["double precision", "double", "float8", "float"],
  ["timestamp without time zone", "timestamp", "rowversion"],
  ["timestamp with time zone", "timestamptz"],
  ["time without time zone", "time"],
  ["time with time zone", "timetz"],
  ["bit varying", "varbit"],
  ["tinyint", "boolean", "bool"],
  ["json", "longtext"],
];

export function areSynonyms(one: string, other: string): boolean {
  return one === other || synonyms.some((names) => names.includes(one) && names.includes(other));
}

function isSameType(stated: string, { type }: Column, { engine }: Database): boolean {
  // SQLite takes any word for a type, and the simple types are the ORM's own.
  return engine === "sqlite" || stated.startsWith("simple-") || areSynonyms(stated, type.name);
}

function columnDifferences(
  facts: ColumnFacts,
  { column, primary, nullable }: Property,
  database: Database,
): string[] {
  const { type } = column;
  return [
    facts.typeName !== undefined &&
      !isSameType(facts.typeName.text.toLowerCase(), column, database) &&
      `the type ${facts.typeName.text}, and the column is ${type.raw}`,
    facts.length !== undefined &&
      type.length !== undefined &&
      facts.length.toLowerCase() !== String(type.length) &&
      `the length ${facts.length}, and the column is ${type.raw}`,
    facts.nullable === true && !nullable && "nullable: true, and the column is NOT NULL",
    facts.nullable === false && nullable && "no nullable: true, and the column can be null",
    facts.primary && !primary && "a primary key that is no part of the table's",
    !facts.primary && primary && "no primary key, and the column is part of the table's",
  ].filter((difference) => difference !== false);
}

function navigationDifferences({ form, kind }: MappedMember, navigation: Navigation | undefined): string[] {
  if (!navigation)
    return kind === "reference" || kind === "link"
      ? ["a relation that no foreign key of the database stands for"]
      : [];
  const isSame = !/^(One|Many)To/.test(form) || form.toLowerCase() === navigation.kind.replaceAll("-", "");
  return isSame ? [] : [`@${form}, and the keys make it ${navigation.kind}`];
}

/** Where a class that is taken over says something else than the database. It stays as it is. */
export function disagreements(
  { entity, code, members }: OwnCode,
  names: ReadonlyMap<MappedMember, string> | undefined,
  database: Database,
): Warning[] {
  return members.flatMap((member) => {
    const name = names?.get(member);
    const property = entity.properties.find((one) => one.name === name);
    const differences = property
      ? member.facts && !entity.readOnly
        ? columnDifferences(member.facts, property, database)
        : []
      : navigationDifferences(
          member,
          entity.navigations.find((one) => one.name === name),
        );
    const object = property ? `${entity.tableId}.${property.column.name}` : entity.tableId;
    return differences.map((difference) =>
      warning(
        "code-disagrees",
        object,
        `${code.declaration?.name}.${member.name.text} has ${difference}. Your code is left as it is.`,
      ),
    );
  });
}

export function strayWarning({ className, table }: Mapping, { entities }: Model): Warning {
  const name = table?.text ?? className;
  const isLink = entities.some(({ navigations }) =>
    navigations.some((one) => one.kind === "many-to-many" && one.linkTable.name === name),
  );
  const why = isLink
    ? `is a link table, which gets no class. To keep yours, set \`link: "entity"\` for it under \`tables\` in the config`
    : "is not in the database, or is left out";
  return warning(
    "class-not-adopted",
    name,
    `${className} is left as it is, and is not in \`entities\`. Its table ${why}.`,
  );
}
