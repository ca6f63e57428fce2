import type { Advice } from "./inspection.js";

const width = 100;

function keyText(key: string): string {
  // Written plainly, this key would set the object's prototype.
  if (key === "__proto__") return '["__proto__"]';
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : JSON.stringify(key);
}

/** Each element or property of a value, with what goes before it. */
function partsOf(value: object): [string, unknown][] {
  return Object.entries(value).map(([key, item]) => [Array.isArray(value) ? "" : `${keyText(key)}: `, item]);
}

function inline(value: unknown): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const parts = partsOf(value)
    .map(([lead, item]) => lead + inline(item))
    .join(", ");
  return Array.isArray(value) ? `[${parts}]` : `{ ${parts} }`;
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** A long list of names fills its lines, so that hundreds of tables do not take a line each. */
function filled(items: readonly string[]): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + item.length < width) lines[lines.length - 1] = `${last} ${item}`;
    else lines.push(item);
  }
  return lines;
}

/** A property or element with its comma, on several lines if it is long. */
export function valueLines(lead: string, value: unknown): string[] {
  const line = `${lead}${inline(value)},`;
  if (line.length <= width || typeof value !== "object" || value === null) return [line];
  const parts = partsOf(value).flatMap(([key, item]) => valueLines(key, item));
  if (!Array.isArray(value)) return [`${lead}{`, ...indented(parts), "},"];
  return [
    `${lead}[`,
    ...indented(value.every((item) => typeof item === "string") ? filled(parts) : parts),
    "],",
  ];
}

function listLines(
  key: string,
  advice: readonly Advice[],
  entriesOf: (one: Advice) => readonly unknown[] | undefined,
): string[] {
  const lines = advice.flatMap((one) => {
    const entry = (entriesOf(one) ?? []).flatMap((value) => valueLines("", value));
    if (entry.length === 0) return [];
    return [
      `// ${one.object}: ${one.message}`,
      ...(one.doubtful ? ["// Such a guess is often wrong."] : []),
      ...(one.evidence === undefined ? [] : [`// ${one.evidence}`]),
      ...(one.incomplete ? entry.map((line) => `// ${line}`) : entry),
    ];
  });
  return lines.length === 0 ? [] : [`${key}: [`, ...indented(lines), "],"];
}

/** One list serves all the findings, so their reasons stand together above it. */
function safeguardLines(advice: readonly Advice[]): string[] {
  const findings = advice.filter(({ config }) => config?.safeguards);
  if (findings.length === 0) return [];
  const names = new Set(findings.flatMap(({ config }) => config?.safeguards ?? []));
  return [
    ...findings.map(({ object, message, evidence = "" }) => `// ${object}: ${message} ${evidence}`),
    ...valueLines("safeguards: ", [...names]),
  ];
}

/** The config of all the advice as properties of one object literal, each entry under its reason. */
export function configLines(advice: readonly Advice[]): string[] {
  const relations = (["references", "oneOf", "polymorphic"] as const).flatMap((key) =>
    listLines(key, advice, ({ config }) => config?.relations?.[key]),
  );
  return [
    ...(relations.length === 0 ? [] : ["relations: {", ...indented(relations), "},"]),
    ...listLines("inheritance", advice, ({ config }) => config?.inheritance),
    ...safeguardLines(advice),
  ];
}
