import fc from "fast-check";
import { JSDOM } from "jsdom";
import { expect, test, vi } from "vitest";
import type { Catalog } from "../../src/catalog/catalog.js";
import { modelConfigSchema } from "../../src/config/model-config-schema.js";
import { formatInspection } from "../../src/inspect/format-inspection.js";
import { anyCatalog, anyNaming, seeded } from "../normalize/any-catalog.js";
import { catalogFrom, catalogOf, table } from "../normalize/support.js";
import { corpusSchema, hasCorpus } from "../support/schemas.js";
import { inspect, pasted } from "./support.js";

// Mermaid needs a window as it loads. PGlite must not see one afterwards, or it takes this for a browser.
vi.stubGlobal("window", new JSDOM().window);
const { default: mermaid } = await import("mermaid");
vi.unstubAllGlobals();

/** Has Mermaid parse the diagram, and checks that it saw every entity and relationship. */
async function expectParsed(inspection: ReturnType<typeof inspect>) {
  const text = formatInspection(inspection, "mermaid");
  await mermaid.parse(text);
  const { db } = await mermaid.mermaidAPI.getDiagramFromText(text);
  const seen = db as { getEntities(): Map<string, unknown>; getRelationships(): unknown[] };
  expect([...seen.getEntities().keys()]).toEqual(inspection.entities.map(({ name }) => name));
  expect(seen.getRelationships()).toHaveLength(inspection.relationships.length);
}

/** The suggestions that remain after all of them are pasted. */
function suggestedAgain(catalog: Catalog, inspection: ReturnType<typeof inspect>, naming = {}) {
  const first = new Set(inspection.advice.map(({ config }) => JSON.stringify(config)));
  const { advice } = inspect(catalog, { ...pasted(inspection), naming });
  return advice.filter(
    ({ config, incomplete }) => config && !incomplete && first.has(JSON.stringify(config)),
  );
}

const devices = inspect(
  catalogOf([table("vehicle"), table("device", ["id pk", "vehicle_id null unique >vehicle"])]),
);

test("text gives each relationship with its multiplicity and reason", () => {
  expect(formatInspection(devices, "text")).toBe(`PostgreSQL 15

Entities (2)
  Device: table public.device, key id
  Vehicle: table public.vehicle, key id

Relationships (1)
  Vehicle.device  0..1 -- 0..1  Device.vehicle
    one-to-one: unique index ux_vehicle_id covers vehicle_id
`);
});

test("the diagram marks keys and multiplicities", () => {
  expect(formatInspection(devices, "mermaid")).toContain(`    integer vehicleId FK
  }
  "Vehicle" {
    integer id PK
  }
  "Vehicle" |o--o| "Device" : "vehicle"
`);
});

test("odd names stay text in every format, and the suggested config is accepted", async () => {
  const property = fc.asyncProperty(anyCatalog, anyNaming, async (catalog, naming) => {
    const inspection = inspect(catalog, { naming });
    for (const format of ["text", "json", "mermaid"] as const) {
      expect(formatInspection(inspection, format).replaceAll("\n", "")).not.toMatch(/\p{Cc}/u);
    }
    expect(JSON.parse(formatInspection(inspection, "json"))).toEqual(inspection);
    expect(suggestedAgain(catalog, inspection, naming)).toEqual([]);
    await expectParsed(inspection);
  });
  await fc.assert(property, { ...seeded, numRuns: seeded.numRuns / 4 });
});

test.skipIf(!hasCorpus).each([
  ["chinook", "sqlite"],
  ["sakila", "sqlite"],
  ["northwind", "postgres"],
  ["pagila", "postgres"],
  ["adventureworks", "postgres"],
  ["gitlab", "postgres"],
] as const)("%s gives a diagram that Mermaid reads and config that is accepted", async (name, engine) => {
  const catalog = await catalogFrom(engine, corpusSchema(name, engine));
  const inspection = inspect(catalog);
  await expectParsed(inspection);
  expect(modelConfigSchema.safeParse(pasted(inspection)).error).toBeUndefined();
  expect(suggestedAgain(catalog, inspection)).toEqual([]);
});
