/** A subclass of MikroORM's `Type`, which is written to `column-types.ts` when a column needs it. */
export interface CustomType {
  readonly name: string;
  readonly description: string;
  /** What it extends, with any type arguments. */
  readonly base: string;
  readonly methods: readonly Method[];
  /** The SQL that selects a column of this type, with `%` for the column. */
  readonly select?: string;
}

interface Method {
  readonly name: string;
  readonly parameters?: Readonly<Record<string, string>>;
  readonly returnType: string;
  readonly statements: readonly string[];
}

function comparedAs(type: string): Method {
  return { name: "compareAsType", returnType: "string", statements: [`return "${type}";`] };
}

export const verbatimType: CustomType = {
  name: "VerbatimType",
  description: "Keeps a value as text, and notices every change to it.",
  base: "Type<string, string>",
  methods: [
    {
      name: "convertToJSValue",
      parameters: { value: "string | number" },
      returnType: "string",
      statements: ["return String(value);"],
    },
    comparedAs("string"),
  ],
};

export function textCastType(select: string): CustomType {
  return {
    ...verbatimType,
    name: "TextCastType",
    description: "Reads a value as text, because the driver's own form of it cannot be written back.",
    select,
  };
}

export const binaryCastType: CustomType = {
  name: "BinaryCastType",
  description: "Reads a geometry as its bytes: the SRID in four, then the well-known binary form.",
  base: "BlobType",
  methods: [],
  select: "cast(% as binary)",
};

export const bitType: CustomType = {
  name: "BitType",
  description: "A single bit, which the driver may give as a byte.",
  base: "Type<boolean, boolean | Buffer>",
  methods: [
    {
      name: "convertToJSValue",
      parameters: { value: "boolean | Buffer" },
      returnType: "boolean",
      statements: ["return Buffer.isBuffer(value) ? value[0] === 1 : value;"],
    },
  ],
};

export const wideIntegerType: CustomType = {
  name: "WideIntegerType",
  description: "Reads a 64-bit integer through text, because the driver would round it to a double.",
  base: "BigIntType",
  methods: [],
  select: "cast(% as text)",
};

export const keyPartType: CustomType = {
  name: "KeyPartType",
  description:
    "A 64-bit part of a composite key, kept as the driver gives it, or MikroORM would see a change.",
  base: "Type<bigint, number | string>",
  methods: [
    {
      name: "convertToDatabaseValue",
      parameters: { value: "bigint | number | string" },
      returnType: "number | string",
      statements: [
        'if (typeof value !== "bigint") return value;',
        "return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);",
      ],
    },
    {
      name: "convertToJSValue",
      parameters: { value: "bigint | number | string" },
      returnType: "bigint",
      statements: ["return BigInt(value);"],
    },
    {
      name: "toJSON",
      parameters: { value: "bigint" },
      returnType: "string",
      statements: ["return String(value);"],
    },
    comparedAs("bigint"),
  ],
};

export const textDateType: CustomType = {
  name: "TextDateType",
  description:
    "Writes a time as SQLite's own functions do, as text in UTC. MikroORM would write milliseconds.",
  base: "Type<Date, Date | string>",
  methods: [
    {
      name: "convertToDatabaseValue",
      parameters: { value: "Date | string" },
      returnType: "Date | string",
      statements: [
        "if (!(value instanceof Date) || Number.isNaN(value.getTime())) return value;",
        'return value.toISOString().replace("T", " ").replace(/(\\.000)?Z$/, "");',
      ],
    },
    {
      name: "convertToJSValue",
      parameters: { value: "Date | string" },
      returnType: "Date",
      statements: [
        'const lacksZone = typeof value === "string" && /[ T][\\d:.]+$/.test(value);',
        "return new Date(lacksZone ? `${value}Z` : value);",
      ],
    },
  ],
};

export const postgresArrayType: CustomType = {
  name: "PostgresArrayType",
  description: "An array of any depth, whose elements keep their spaces, quotes and nulls.",
  base: "ArrayType<unknown>",
  methods: [
    {
      name: "convertToDatabaseValue",
      parameters: { value: "unknown[] | null" },
      returnType: "string | null",
      statements: [
        "const print = (item: unknown): string => {",
        '  if (item === null || item === undefined) return "NULL";',
        '  if (Array.isArray(item)) return `{${item.map(print).join(",")}}`;',
        '  const text = Buffer.isBuffer(item) ? `\\\\x${item.toString("hex")}` : String(item);',
        '  return `"${text.replace(/["\\\\]/g, "\\\\$&")}"`;',
        "};",
        "return Array.isArray(value) ? print(value) : value;",
      ],
    },
  ],
};

export const textArrayType: CustomType = {
  ...postgresArrayType,
  name: "TextArrayType",
  description: "An array whose elements are read as text, because the driver would round or reshape them.",
  base: postgresArrayType.name,
  methods: [],
  select: "%::text[]",
};

export const customTypeNames = `VerbatimType TextCastType BinaryCastType BitType WideIntegerType KeyPartType TextDateType
  PostgresArrayType TextArrayType`;
