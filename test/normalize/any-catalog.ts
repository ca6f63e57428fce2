import fc from "fast-check";
import type { Table } from "../../src/catalog/table.js";
import type { NamingConfig } from "../../src/normalize/options.js";
import { isFullRun } from "../support/full-run.js";
import { catalogOf, unique } from "./support.js";

// Few names, chosen to collide with each other and with what is reserved.
const awkward =
  `user users User USERS user_id userId UserID id ID parent parent_id children owner_id owner_type kind
  entity index date Object con nul constructor __proto__ toString then save class 2fa _ % 名前 é É e\u0301 ß SS a/b a.b A
  user_schema userSchema user_kind userKindValues data_source pk u "q" x%%y ɤ 𓑠
  счёт СЧЁТ اسم_أول اسمأول 고객_id İl il ชื่อ_น้ำ ქართული_ენა`.split(/\s+/);

export const anyName = fc.oneof(
  {
    weight: 9,
    arbitrary: fc.constantFrom(...awkward, "", "a\nb", "\u001b[31m", "direction TB", "x".repeat(300)),
  },
  { weight: 1, arbitrary: fc.string({ unit: "binary", maxLength: 6 }) },
  { weight: 1, arbitrary: fc.string({ unit: "grapheme", maxLength: 4 }) },
);

const types = [
  ...Array.from({ length: 4 }, () => ({ raw: "integer", name: "integer" })),
  { raw: "enum('user','\u009b')", name: "enum", values: ["user", "\u009b"] },
  { raw: '"User"', name: "enum", values: ["a"], enum: { schema: "public", name: "User" } },
];

const anyColumn = fc.record({ name: anyName, type: fc.constantFrom(...types), nullable: fc.boolean() });

const anyOutline = fc.record({
  schema: fc.constantFrom("public", "public", "user"),
  name: anyName,
  columns: fc.uniqueArray(anyColumn, { minLength: 1, maxLength: 4, selector: ({ name }) => name }),
  keyLength: fc.constantFrom(1, 1, 1, 2, 0),
  uniqueAt: fc.nat(6),
  references: fc.array(fc.record({ at: fc.nat(3), to: fc.nat(9) }), { maxLength: 3 }),
  isLink: fc.constantFrom(false, false, true),
});

export const anyCatalog = fc
  .uniqueArray(anyOutline, {
    minLength: 1,
    maxLength: 7,
    selector: ({ schema, name }) => `${schema}.${name}`,
  })
  .map((outlines) => {
    const bare = outlines.map(({ schema, name, columns, keyLength, uniqueAt, isLink }): Table => {
      const key = columns.slice(0, isLink ? 2 : keyLength).map((column) => column.name);
      return {
        schema,
        name,
        kind: "table",
        columns,
        ...(key.length > 0 && { primaryKey: { columns: key } }),
        indexes: columns.slice(uniqueAt, uniqueAt + 1).map((column) => unique([column.name])),
        foreignKeys: [],
        checks: [],
      };
    });
    const tables = bare.map((table, position) => {
      const { references, isLink } = outlines[position]!;
      const wanted = isLink ? [0, 1].map((at) => ({ at, to: references[at]?.to ?? at })) : references;
      const foreignKeys = wanted.flatMap(({ at, to }) => {
        const { schema, name, primaryKey } = bare[to % bare.length]!;
        const targetColumns = primaryKey?.columns ?? ["id"];
        const columns = table.columns.slice(at, at + targetColumns.length).map((column) => column.name);
        return columns.length === targetColumns.length
          ? { columns, target: { schema, name }, targetColumns }
          : [];
      });
      return { ...table, foreignKeys };
    });
    return catalogOf(tables);
  });

export const anyNaming: fc.Arbitrary<NamingConfig> = fc.record(
  {
    classCase: fc.constantFrom("pascal", "preserve"),
    propertyCase: fc.constantFrom("camel", "pascal", "snake", "preserve"),
    fileCase: fc.constantFrom("kebab", "pascal", "camel", "snake"),
    stripPrefixes: fc.constant(["user"]),
    inflect: fc.boolean(),
  },
  { requiredKeys: [] },
);

export const seeded = { seed: 20_260_101, numRuns: isFullRun ? 600 : 200 };
