import { didYouMean } from "../../diagnostics/did-you-mean.js";
import type { TemplateContext, TemplateEntity, TemplateModel, TemplateProperty } from "./context.js";

type KeysOf<T> = T extends unknown ? keyof T : never;
type Item<T> = NonNullable<T> extends readonly (infer Element)[] ? Element : NonNullable<T>;
type Field<T, Key extends PropertyKey> = Item<T extends unknown ? T[Key & keyof T] : never>;

/** The fields that one kind of object can have. Each has the kind that it holds, alone or in a list, or `true`. */
interface Kind {
  readonly [field: string]: Kind | true;
}

/** The compiler refuses a kind that lacks a field of its type, or has one too many. */
type KindOf<T> = { readonly [Key in KeysOf<T>]: Field<T, Key> extends object ? KindOf<Field<T, Key>> : true };

function plain<const Name extends string>(...names: Name[]): Record<Name, true> {
  return Object.fromEntries(names.map((name) => [name, true])) as Record<Name, true>;
}

const qualifiedName = plain("schema", "name");

const column: KindOf<TemplateProperty["column"]> = {
  ...plain(
    "name",
    "nullable",
    "identity",
    "invisible",
    "onUpdate",
    "collation",
    "charset",
    "nondeterministic",
    "comment",
  ),
  type: {
    ...plain(
      "raw",
      "name",
      "length",
      "precision",
      "scale",
      "dimensions",
      "values",
      "unsigned",
      "zerofill",
      "displayWidth",
      "srid",
    ),
    enum: qualifiedName,
    domain: plain("schema", "name", "notNull", "hasDefault"),
  },
  default: plain("kind", "sql", "value", "form"),
  identitySequence: plain("start", "increment"),
  generated: plain("expression", "stored"),
};

const foreignKey = {
  ...plain("name", "columns", "targetColumns", "onDelete", "onUpdate", "deferrable", "unverified"),
  ...plain("setsSomeColumns"),
  target: qualifiedName,
};

const table: KindOf<TemplateEntity["table"]> = {
  ...plain(
    "schema",
    "name",
    "kind",
    "comment",
    "storageEngine",
    "charset",
    "collation",
    "withoutRowid",
    "strict",
  ),
  ...plain("hasTriggers", "hasInsertTrigger", "routesInserts", "hasUpdateTrigger", "systemVersioned"),
  ...plain("periodForeignKeys", "inherits"),
  columns: column,
  primaryKey: plain("name", "columns", "deferrable", "includedColumns", "parameters", "withoutOverlaps"),
  indexes: {
    ...plain("name", "unique", "constraint", "filter", "method", "includedColumns", "unusable"),
    ...plain("invisible", "nullsNotDistinct", "parameters", "withoutOverlaps", "deferrable"),
    parts: plain("column", "expression", "descending", "prefixLength", "modifiers"),
  },
  foreignKeys: foreignKey,
  checks: plain("name", "expression", "unverified", "noInherit"),
  exclusions: plain("name", "definition"),
};

const enumDefinition = {
  ...plain("name", "valuesName", "values", "bigint", "comment"),
  members: plain("name", "value"),
};

/** Its fields are those that the config gives to any column or navigation. */
const ormOptions = {};

const property: KindOf<TemplateProperty> = {
  ...plain("name", "primary", "joined", "nullable", "enum", "inherited", "type", "valueType", "runtimeType"),
  ...plain("lookupEnum", "role", "hidden"),
  options: ormOptions,
  column,
  enumDefinition,
  typeOverride: { type: true, imports: plain("name", "from") },
};

const columnPair = plain("column", "property", "targetColumn", "targetProperty");
const linkSide = { columns: columnPair, foreignKey };

const navigation: KindOf<TemplateEntity["navigations"][number]> = {
  ...plain(
    "name",
    "kind",
    "target",
    "inverse",
    "relationship",
    "owner",
    "required",
    "hierarchy",
    "linkEntity",
  ),
  columns: columnPair,
  foreignKey,
  conditions: plain("on", "column", "property", "value"),
  options: ormOptions,
  linkTable: table,
  near: linkSide,
  far: linkSide,
};

const entity: KindOf<TemplateModel["baseClasses"][number]> = {
  ...plain("name", "fileName", "fileStem", "tableId", "key", "keySource", "readOnly", "external"),
  ...plain("abstract", "baseClass", "entities"),
  table,
  properties: property,
  navigations: navigation,
  accessors: { ...plain("name", "kind", "target", "path", "over"), options: plain("navigation", "target") },
  inheritance: plain("strategy", "parent", "children", "discriminator", "value"),
};

const relationshipEnd = plain("entity", "navigation", "columns", "multiplicity");

const context: KindOf<TemplateContext> = {
  ...plain("target", "style", "file", "root", "importExtension", "code"),
  model: {
    database: plain("engine", "product", "version", "defaultSchema"),
    entities: entity,
    baseClasses: entity,
    enums: enumDefinition,
    relationships: {
      ...plain("id", "kind", "linkTable", "origin", "reason"),
      principal: relationshipEnd,
      dependent: relationshipEnd,
    },
  },
  entity,
  property,
  navigation,
};

function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null;
}

function fieldOf(kind: Kind, name: string): Kind | true | undefined {
  return Object.hasOwn(kind, name) ? kind[name] : undefined;
}

function allFields(kind: Kind): string[] {
  return Object.entries(kind).flatMap(([name, inner]) => [name, ...(inner === true ? [] : allFields(inner))]);
}

/** A path to the name from an object of the kind: one of its own fields if that is near, else one of theirs. */
function suggestion(name: string, kind: Kind, fields: Iterable<string>): string {
  const holder = Object.entries(kind).find(([, inner]) => inner !== true && fieldOf(inner, name));
  const known = [...fields];
  return holder
    ? `Did you mean "${holder[0]}.${name}"?`
    : (didYouMean(name, known) ?? `The names there are ${known.join(", ")}.`);
}

/** Tells a misspelt name from an optional field that is absent, which Handlebars cannot. */
export class ContextFields {
  readonly #kinds = new WeakMap<object, Kind>();
  /** With those that the user's hook has given to any object of the kind. */
  readonly #names = new Map<Kind, Set<string>>();

  /** A partial may be given objects of several kinds, and ask which it has. So a path may begin with any of these. */
  readonly #firstNames = new Set(allFields(context));

  /** Notes an argument of a partial, which other calls may leave out. */
  allow(name: string): void {
    this.#firstNames.add(name);
  }

  /** Notes the kind of each object in a context. One that was met before costs nothing. */
  learn(value: unknown, kind: Kind = context): void {
    if (!isObject(value) || this.#kinds.has(value)) return;
    if (Array.isArray(value)) return value.forEach((item) => this.learn(item, kind));
    this.#kinds.set(value, kind);
    for (const [name, inner] of Object.entries(value)) {
      const field = fieldOf(kind, name);
      if (field === undefined) {
        this.#namesOf(kind).add(name);
        this.allow(name);
      } else if (field !== true) {
        this.learn(inner, field);
      }
    }
  }

  /** Throws if the path has a name that its holder cannot have. What a helper or a partial made may have any. */
  check(start: unknown, path: readonly string[]): void {
    let value = start;
    let kind = isObject(start) ? this.#kinds.get(start) : undefined;
    for (const [position, name] of path.entries()) {
      const problem = `"${name}" is not defined here.`;
      const isAllowed = position === 0 && this.#firstNames.has(name);
      if (!isAllowed && Array.isArray(value) && !/^(length|\d+)$/.test(name))
        throw new Error(`${problem} A list has only "length" and its items, for {{#each}}.`);
      if (!isAllowed && kind && !this.#namesOf(kind).has(name))
        throw new Error(`${problem} ${suggestion(name, kind, this.#namesOf(kind))}`);
      const next = path[position + 1];
      if (kind && next !== undefined && fieldOf(kind, name) === true && !/^(length|\d+)$/.test(next)) {
        const advice = suggestion(next, kind, this.#namesOf(kind));
        throw new Error(`"${name}" is a plain value, which has no "${next}". ${advice}`);
      }
      value = isObject(value) ? value[name] : undefined;
      kind = isObject(value) ? this.#kinds.get(value) : undefined;
    }
  }

  #namesOf(kind: Kind): Set<string> {
    let names = this.#names.get(kind);
    if (!names) this.#names.set(kind, (names = new Set(Object.keys(kind))));
    return names;
  }
}
