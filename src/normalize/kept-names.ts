import type { NamingConfig } from "./options.js";

/** Before a key, marks a name that the user chose in the code. It stays whatever the naming rules become. */
export const ownMark = "!";

/** The key without the class name that the config gave, which is no part of what it names. */
export function plainKey(key: string): string {
  return /^(\(|enum )/.test(key) ? key.replace(/ as [^\s)\]"]+$/, "") : key;
}

/** The names that earlier runs gave, as plain JSON for the manifest. */
export interface KeptNames {
  /** The rules that they were given under, so that a change renames only what it bears on. */
  readonly naming?: NamingConfig;
  /** By the id of a table or enum type, then by object: `class`, `.total`, `(car_id)->public.car(id)`. */
  readonly tables: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isText(value: unknown): value is string {
  return typeof value === "string";
}

function isTextRecord(value: unknown): boolean {
  return isRecord(value) && Object.values(value).every(isText);
}

function isOneOf(...choices: readonly string[]): (value: unknown) => boolean {
  return (value) => isText(value) && choices.includes(value);
}

const namingChecks: Readonly<Record<keyof NamingConfig, (value: unknown) => boolean>> = {
  classCase: isOneOf("pascal", "preserve"),
  propertyCase: isOneOf("camel", "pascal", "snake", "preserve"),
  fileCase: isOneOf("kebab", "pascal", "camel", "snake"),
  fileSuffix: isText,
  stripPrefixes: (value) => Array.isArray(value) && value.every(isText),
  irregular: isTextRecord,
  schemaFolders: (value) => typeof value === "boolean",
  inflect: (value) => typeof value === "boolean",
};

function isNaming(value: unknown): boolean {
  return (
    isRecord(value) &&
    Object.entries(namingChecks).every(([key, isValid]) => value[key] === undefined || isValid(value[key]))
  );
}

function isKeptNames(json: unknown): json is KeptNames {
  if (!isRecord(json) || !isRecord(json.tables)) return false;
  return (
    (json.naming === undefined || isNaming(json.naming)) && Object.values(json.tables).every(isTextRecord)
  );
}

/**
 * The JSON as kept names, or nothing when it has another shape. The names themselves are checked when
 * they are used, and one that is not legal is given anew.
 */
export function readKeptNames(json: unknown): KeptNames | undefined {
  return isKeptNames(json) ? json : undefined;
}
