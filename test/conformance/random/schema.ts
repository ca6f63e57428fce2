import fc from "fast-check";
import { keyTypes, otherTypes, type KeyType } from "./key-types.js";

type Engine = keyof typeof keyTypes;

/** The names of a principal, its dependent, the far side of its link table, and a column. */
const vocabularies = [
  ["shelf", "book", "tag", "note"],
  ["Order", "Order Line", "group", "select"],
  ["склад", "накладная", "метка", "полное_наименование_фирмы"],
  ["倉庫", "棚", "札", "とても長い名前を持っている備考の列"],
  ["مخزن", "رف", "وسم", "ملاحظة"],
  ["größe", "naïve_entrée", "öl", "prix-net"],
  [
    "regional_distribution_warehouse_site",
    "scheduled_outbound_delivery_manifest",
    "tag",
    "description_as_printed_on_the_customs_declaration",
  ],
] as const;

const partOf = (engine: Engine) =>
  fc.record({
    key: fc.constantFrom(...keyTypes[engine]),
    referrer: fc.nat(2),
    isRespelled: fc.boolean(),
    isFilled: fc.boolean(),
  });

const familyOf = (engine: Engine) =>
  fc.record({
    names: fc.constantFrom(...vocabularies),
    parts: fc.array(partOf(engine), { minLength: 1, maxLength: 2 }),
    shape: fc.constantFrom("optional", "required", "in key", "shares a column", "one-to-one", "shared key"),
    /** What the foreign key points at is a unique key, beside a numbered primary key or without one. */
    target: fc.constantFrom("primary", "primary", "primary", "unique", "keyless"),
    hasLinks: fc.boolean(),
    other: fc.constantFrom(...otherTypes[engine]),
  });

type Family = ReturnType<typeof familyOf> extends fc.Arbitrary<infer Value> ? Value : never;

function scriptOf(engine: Engine, { names, parts, shape, target, hasLinks, other }: Family, number: number) {
  const quote = (name: string) => (engine === "mysql" ? `\`${name}\`` : `"${name}"`);
  const [principal, dependent, far] = names.map((name) => quote(`${name}${number}`));
  const keys = parts.map((_, at) => quote(["id", "part"][at]!));
  const columns = parts.map((_, at) => quote(`${names[0]}_${["id", "part"][at]}`));
  const payload = [`${quote(names[3])} ${other.type} NULL`, "label varchar(20) NOT NULL"];
  const statements: string[] = [];
  function table(name: string, definitions: string[], rows: string[][]) {
    statements.push(`CREATE TABLE ${name} (${definitions.join(", ")});`);
    statements.push(`INSERT INTO ${name} VALUES ${rows.map((row) => `(${row.join(", ")})`).join(", ")};`);
  }
  const payloadOf = (row: number) => [other.values[row] ?? "NULL", `'row ${row}'`];
  // The rows of a composite key differ in one part only.
  const valueAt = (row: number, at: number) =>
    parts.length === 1
      ? row
      : [
          [0, 0, 1],
          [0, 1, 0],
        ][at]![row]!;
  const keyOf = (row: number) => parts.map(({ key }, at) => key.values[valueAt(row, at)]!);
  const spellingsOf = ({ key, isRespelled }: Family["parts"][number]) =>
    isRespelled ? key.spellings : undefined;
  const referenceTo = (row: number) =>
    parts.map((part, at) => (spellingsOf(part) ?? part.key.values)[valueAt(row, at)]!);
  const fillOf = ({ fills }: KeyType, isFilled: boolean, at: number) =>
    isFilled && fills && (at === 0 || fills[0] !== "AUTO_INCREMENT") ? fills[0] : "";
  const referrers = (isNullable: (at: number) => boolean) =>
    parts.map(
      ({ key, referrer }, at) =>
        `${columns[at]} ${key.referrers?.[referrer] ?? key.type} ${isNullable(at) ? "" : "NOT "}NULL`,
    );
  const foreignKey = `FOREIGN KEY (${columns}) REFERENCES ${principal} (${keys})`;

  const own = target === "unique" ? ["number integer NOT NULL PRIMARY KEY"] : [];
  const isNullableKey = target === "keyless";
  table(
    principal!,
    [
      ...own,
      ...parts.map(({ key, isFilled }, at) =>
        isNullableKey
          ? `${keys[at]} ${key.type} NULL`
          : `${keys[at]} ${key.type} NOT NULL ${fillOf(key, isFilled, at)}`,
      ),
      ...payload,
      `${target === "primary" ? "PRIMARY KEY" : "UNIQUE"} (${keys})`,
    ],
    [0, 1, 2].map((row) => [...own.map(() => String(3 - row)), ...keyOf(row), ...payloadOf(row)]),
  );

  const isSingle = shape === "one-to-one" || shape === "shared key";
  const inKey =
    { "in key": columns, "shared key": columns, "shares a column": columns.slice(0, -1) }[shape as string] ??
    [];
  const isNullable = (at: number) => shape !== "required" && !inKey.includes(columns[at]!);
  const id = shape === "shared key" ? [] : ["id"];
  const rows = (isSingle ? [2, 0, 1] : [1, 1, 0, 2]).map((to, row) => [
    ...id.map(() => String(row + 1)),
    ...referenceTo(to).map((value, at) => (row === 3 && isNullable(at) ? "NULL" : value)),
    ...payloadOf(row),
  ]);
  table(
    dependent!,
    [
      ...id.map(() => "id integer NOT NULL"),
      ...referrers(isNullable),
      ...payload,
      `PRIMARY KEY (${[...inKey, ...id]})`,
      ...(shape === "one-to-one" ? [`UNIQUE (${columns})`] : []),
      foreignKey,
    ],
    rows,
  );

  if (hasLinks) {
    table(
      far!,
      ["id integer NOT NULL PRIMARY KEY", payload[1]!],
      [1, 2, 3].map((row) => [String(row), `'far ${row}'`]),
    );
    table(
      quote(`link${number}`),
      [
        ...referrers(() => false),
        "far_id integer NOT NULL",
        `PRIMARY KEY (${columns}, far_id)`,
        foreignKey,
        `FOREIGN KEY (far_id) REFERENCES ${far} (id)`,
      ],
      [
        [0, 1],
        [0, 2],
        [1, 2],
        [1, 3],
      ].map(([to, other]) => [...referenceTo(to!), String(other)]),
    );
  }
  return statements.join("\n");
}

const preambles = {
  postgres: "CREATE EXTENSION citext; CREATE SEQUENCE numbers START 500;",
  // As an older server had it: MySQL 8 by itself takes no zero date, and counts trailing spaces.
  mysql:
    "SET NAMES utf8mb4; SET sql_mode = 'STRICT_TRANS_TABLES'; ALTER DATABASE COLLATE utf8mb4_general_ci;",
  sqlite: "",
};

/** A schema with rows: three families of a principal, a dependent and perhaps a many-to-many. The seed decides all. */
export function randomSchema(engine: Engine, seed: number) {
  const families = fc.sample(fc.noBias(familyOf(engine)), { seed, numRuns: 3 });
  return [preambles[engine], ...families.map((family, at) => scriptOf(engine, family, at + 1))].join("\n\n");
}
