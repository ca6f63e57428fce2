import fc from "fast-check";
import ts from "typescript";
import { expect, test } from "vitest";
import type { Catalog } from "../../src/catalog/catalog.js";
import { tableId } from "../../src/catalog/table-id.js";
import { editions } from "../../src/config/editions.js";
import type { Model } from "../../src/model/model.js";
import { camelCase } from "../../src/words/case.js";
import { anyCatalog, anyNaming, seeded } from "./any-catalog.js";
import { entity, reserved, run } from "./support.js";

const anyConfig = fc.record({ naming: anyNaming, relations: fc.record({ infer: fc.boolean() }) });

const anyEdition = fc.constantFrom(editions[1], editions[2]);

function expectDistinct(names: string[], forbidden: readonly string[]) {
  const all = [...new Set(forbidden), ...names];
  expect(all).toEqual([...new Set(all)]);
}

function syntaxErrors(code: string) {
  const options = { reportDiagnostics: true, compilerOptions: { target: ts.ScriptTarget.ES2022 } };
  return ts.transpileModule(code, options).diagnostics!.map(({ start }) => code.slice(start, start! + 20));
}

test("any catalog gives legal, distinct names", () => {
  fc.assert(
    fc.property(anyCatalog, anyConfig, anyEdition, (catalog, config, edition) => {
      const { entities, enums } = run(catalog, config, edition).model;
      const declared = [
        ...entities.flatMap(({ name }) => [name, `${camelCase(name)}Schema`]),
        ...enums.flatMap(({ name, valuesName }) => [name, valuesName]),
      ];
      expectDistinct(declared, [...reserved.classes, "Date", "Object"]);
      const members = entities.map((one) =>
        [...one.properties, ...one.navigations, ...one.accessors].map(({ name }) => name),
      );
      for (const names of members)
        expectDistinct(names, [...Object.getOwnPropertyNames(Object.prototype), "then", ...reserved.members]);
      const code = [
        ...declared.map((name) => `class ${name} {}`),
        ...members.flat().map((name) => `({ ${name}: 0 });`),
      ];
      expect(syntaxErrors(code.join("\n"))).toEqual([]);

      const files = entities.map(({ fileName }) => fileName.normalize().toLowerCase());
      expectDistinct(files, [...reserved.files, "con", "nul", ""]);
      for (const file of files) expect(file).not.toMatch(/[\p{Cc}\s./\\:*?"<>|]|.{150}/u);
    }),
    seeded,
  );
});

test("every navigation leads back, and every foreign key is followed or named", () => {
  fc.assert(
    fc.property(anyCatalog, (catalog) => {
      const { model, warnings } = run(catalog);
      const followed = new Set();
      for (const { name, navigations } of model.entities) {
        for (const navigation of navigations) {
          const back = entity(model, navigation.target).navigations.find(
            (other) => other.name === navigation.inverse,
          );
          expect(back).toMatchObject({ target: name, inverse: navigation.name, owner: !navigation.owner });
          followed.add(
            navigation.kind === "many-to-many" ? navigation.near.foreignKey : navigation.foreignKey,
          );
        }
      }
      for (const table of catalog.tables) {
        for (const key of table.foreignKeys.filter((one) => !followed.has(one))) {
          expect(warnings.map(({ object }) => object)).toContain(`${tableId(catalog, table)}.${key.columns}`);
        }
      }
    }),
    seeded,
  );
});

const withoutTables = (value: unknown) =>
  JSON.stringify(value, (key, item) => (key === "table" || key === "linkTable" ? undefined : item));

test("the order of the catalog changes nothing", () => {
  const shuffled = anyCatalog.chain((catalog) => {
    const reversed = catalog.tables.map((table) => ({
      ...table,
      foreignKeys: table.foreignKeys.toReversed(),
    }));
    return fc.tuple(fc.constant(catalog), fc.shuffledSubarray(reversed, { minLength: reversed.length }));
  });
  fc.assert(
    fc.property(shuffled, anyConfig, anyEdition, ([catalog, tables], config, edition) => {
      expect(withoutTables(run({ ...catalog, tables }, config, edition))).toBe(
        withoutTables(run(catalog, config, edition)),
      );
    }),
    seeded,
  );
});

/** Each name by the object that has it. */
function namesIn({ entities }: Model) {
  return new Map(
    entities.flatMap(({ tableId, name, fileName, properties, navigations }) => [
      [`${tableId} class`, `${name} ${fileName}`] as const,
      ...properties.map(
        (one) => [`${tableId} column ${one.column.name}`, `${one.name} ${one.enum}`] as const,
      ),
      ...navigations.map((one) => [`${one.relationship} ${one.kind} ${one.owner}`, one.name] as const),
    ]),
  );
}

/** The catalog before some of its tables, foreign keys and last columns were added. */
function earlier(catalog: Catalog, coins: boolean[]): Catalog {
  let toss = 0;
  const stays = () => coins[toss++ % coins.length]!;
  const tables = catalog.tables
    .filter(() => stays() || stays())
    .map((table) => {
      const foreignKeys = table.foreignKeys.filter(stays);
      const used = [
        ...(table.primaryKey?.columns ?? []),
        table.indexes[0]?.parts[0]?.column,
        ...foreignKeys.flatMap((key) => key.columns),
      ];
      return {
        ...table,
        foreignKeys,
        columns: table.columns.filter(({ name }) => used.includes(name) || stays()),
      };
    });
  return { ...catalog, tables };
}

test("with kept names, additions rename nothing, and the result is a fixed point", () => {
  fc.assert(
    fc.property(anyCatalog, anyConfig, fc.array(fc.boolean(), { minLength: 9 }), (catalog, config, coins) => {
      const before = run(earlier(catalog, coins), config);
      const now = run(catalog, config, { ...editions[2], kept: before.kept });
      const names = namesIn(now.model);
      for (const [object, name] of namesIn(before.model))
        if (names.has(object)) expect(names.get(object), object).toBe(name);
      const again = run(catalog, config, { ...editions[2], kept: JSON.parse(JSON.stringify(now.kept)) });
      expect(JSON.stringify(again)).toBe(JSON.stringify(now));
    }),
    seeded,
  );
});
