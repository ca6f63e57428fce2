import type { CountRows, RowTest } from "../../catalog/row-sample.js";
import { memoize } from "../../collections/memoize.js";
import type { Entity, Property } from "../../model/entity.js";
import { referencesOf } from "../../model/navigation.js";
import { compact, compactNoun } from "../../normalize/names/key-words.js";
import { nameStyle } from "../../normalize/names/name-style.js";
import type { SubclassConfig } from "../../normalize/options.js";
import { columnNamedBy } from "../../normalize/tables/conditions.js";
import { tokenize } from "../../sql/tokenize.js";
import type { Advice } from "../inspection.js";
import type { AdviceContext } from "./advice-context.js";
import {
  configValue,
  holdsLabels,
  inSample,
  labelsIn,
  rowsIn,
  tooManyLabels,
  type Finding,
  type Verdict,
} from "./finding.js";
import { stored } from "./sample-keys.js";

/** The columns of each value's subclass. */
type OwnColumns = ReadonlyMap<string | number, readonly string[]>;

interface Candidate {
  readonly entity: Entity;
  readonly discriminator: Property;
  /** The columns that a subclass could have to itself. */
  readonly optional: readonly string[];
  readonly suggest: (own: OwnColumns) => Advice;
}

function isDiscriminator(entity: Entity, property: Property, context: AdviceContext): boolean {
  const { name } = property.column;
  // `type`, or `post_type` in `wp_posts`.
  const lead = /^(.*)(kind|type|discriminator|class)$/.exec(compact(name))?.[1];
  const isNamedSo = lead === "d" || (lead !== undefined && compactNoun(entity.table.name).endsWith(lead));
  const isOpen = !property.nullable && !property.primary && !context.explained(entity).has(name);
  const hasChoice = (context.valuesOf(property)?.length ?? Infinity) > 1;
  return isOpen && hasChoice && holdsLabels(property) && isNamedSo;
}

function optionalColumns(entity: Entity): string[] {
  // A key of several columns cannot be split between classes.
  const composite = referencesOf(entity).flatMap(({ columns }) =>
    columns.length > 1 ? columns.map(({ column }) => column) : [],
  );
  return entity.properties
    .filter(
      ({ nullable, primary, inherited, column }) =>
        nullable && !primary && !inherited && !composite.includes(column.name),
    )
    .map(({ column }) => column.name);
}

function suggester(entity: Entity, discriminator: Property, context: AdviceContext): Candidate["suggest"] {
  const style = nameStyle({});
  const className = memoize((value: string | number) => {
    const isWhole = compact(String(value)).endsWith(compact(entity.name));
    return context.freeClassName(style.className(isWhole ? `${value}` : `${value}_${entity.name}`, "type"));
  });
  const column = discriminator.column.name;
  return (own) => {
    const value = [...own].find(
      ([one, columns]) => columns.length === 0 && compact(String(one)) === compact(entity.name),
    )?.[0];
    const subclasses = [...own]
      .filter(([one]) => one !== value)
      .map(([one, columns]): [string, SubclassConfig] => [className(one), { value: one, columns }]);
    const hasColumns = [...own.values()].some(({ length }) => length > 0);
    const incomplete = own.size === 0;
    const request = hasColumns ? "" : " Under columns, list those that only that subclass has.";
    return {
      code: "table-per-hierarchy",
      object: `${entity.tableId}.${column}`,
      message: `It may pick a subclass for each row.${request}`,
      ...(incomplete && { incomplete }),
      config: {
        inheritance: [
          {
            strategy: "table-per-hierarchy",
            table: context.configName(entity),
            discriminator: column,
            ...(value !== undefined && { value }),
            subclasses: incomplete
              ? { CLASS: { value: "VALUE", columns: [] } }
              : Object.fromEntries(subclasses),
          },
        ],
      },
    };
  };
}

/** `card_number` for the value `card`. A column that two values name is left to the base class. */
function columnsByName(values: readonly string[], optional: readonly string[]): OwnColumns {
  const namers = (column: string): string[] =>
    values.filter((value) => compact(value).length > 2 && compact(column).startsWith(compact(value)));
  return new Map(
    values.map((value) => [value, optional.filter((column) => namers(column).join("\0") === value)]),
  );
}

/** A check such as `kind = 'card' OR number IS NULL`. */
function isTiedByCheck({ entity, discriminator, optional }: Candidate, { catalog }: AdviceContext): boolean {
  return entity.table.checks.some(({ expression }) => {
    const tokens = tokenize(expression, catalog.engine);
    const mentions = (columns: readonly string[]): boolean =>
      tokens.some((token) => columnNamedBy(token, columns, catalog.engine) !== undefined);
    return mentions([discriminator.column.name]) && mentions(optional) && /\bnull\b/i.test(expression);
  });
}

async function testColumns(
  count: CountRows,
  candidate: Candidate,
  listed: readonly string[],
): Promise<Verdict> {
  const { entity, discriminator, optional, suggest } = candidate;
  const tests = optional.map((column): RowTest => ({ kind: "filled", column }));
  const groups = await count({ table: stored(entity.table), by: discriminator.column.name, tests });
  const values = labelsIn(groups);
  if (!values) return tooManyLabels(discriminator);
  if (values.length < 2) return { outcome: "open", evidence: "It holds fewer than two values so far." };

  const own = new Map<string | number, readonly string[]>(listed.map((value) => [value, []]));
  const notes = values.map((held) => {
    const ofValue = groups.filter((group) => group.value === held);
    // A column that is seldom filled may have met only one value by chance.
    const columns = optional.filter((_, at) => {
      const filled = groups.filter(({ passed }) => passed[at]);
      return filled.every((group) => group.value === held) && rowsIn(filled) * 2 >= rowsIn(ofValue);
    });
    const value = configValue(discriminator, held);
    // MySQL's checks and groups ignore case, while the config must spell a value as its list does.
    const spelled = listed.includes(held)
      ? held
      : listed.find((one) => one.toLowerCase() === `${value}`.toLowerCase());
    own.set(spelled ?? value, columns);
    return `${JSON.stringify(value)} is in ${rowsIn(ofValue)} and alone fills ${columns.join(", ") || "no column"}`;
  });
  const withColumns = [...own.values()].filter(({ length }) => length > 0).length;
  if (withColumns === 0)
    return {
      outcome: "refuted",
      evidence: `${inSample(groups)}, no column is filled for one of its values alone.`,
    };
  const evidence = `${inSample(groups)}: ${notes.join("; ")}.`;
  return { outcome: withColumns > 1 ? "confirmed" : "open", evidence, revised: suggest(own) };
}

export function suggestTablePerHierarchy(context: AdviceContext): Finding[] {
  return context.entities.flatMap((entity) => {
    if (entity.readOnly || entity.inheritance || entity.baseClass || context.inHierarchy.has(entity))
      return [];
    const optional = optionalColumns(entity);
    const discriminator = entity.properties.find((property) => isDiscriminator(entity, property, context));
    // With no optional column, a subclass could have nothing of its own.
    if (!discriminator || optional.length === 0) return [];
    const candidate = { entity, discriminator, optional, suggest: suggester(entity, discriminator, context) };
    const listed = context.valuesOf(discriminator) ?? [];
    const own = columnsByName(listed, optional);
    // Most columns called `type` only label their rows.
    const isEvident =
      /^(dtype|discriminator)$/i.test(discriminator.column.name) ||
      [...own.values()].filter(({ length }) => length > 0).length > 1 ||
      (listed.length > 0 && isTiedByCheck(candidate, context));
    return {
      ...candidate.suggest(own),
      ...(!isEvident && { doubtful: true }),
      test: (count) => testColumns(count, candidate, listed),
    };
  });
}
