// TABLEWRIGHT_CASES sets how many schemas are drawn, and TABLEWRIGHT_SEED the first one's seed.
import { expect, test } from "vitest";
import { engines, hasServer } from "../../support/databases.js";
import { conform, conformPlainly } from "../conform.js";
import { adapters } from "../mikro-orm/adapter.js";
import { sequelize } from "../sequelize/adapter.js";
import { describeSafeguarded } from "../suite.js";
import { legacyTypeorm, typeorm } from "../typeorm/adapter.js";
import { isFullRun } from "../../support/full-run.js";
import { randomSchema } from "./schema.js";

const recordedSeeds = 3;
const count = Number(process.env.TABLEWRIGHT_CASES ?? (isFullRun ? recordedSeeds : 0));
const first = Number(process.env.TABLEWRIGHT_SEED ?? 1);

const cases = Array.from({ length: count }, (_, at) => first + at).flatMap((seed) => {
  const engine = (["sqlite", "postgres", "mysql"] as const)[seed % 3]!;
  if (!engines.includes(engine)) return [];
  const server = seed % 6 === 5 && hasServer.mysql8 ? ("mysql8" as const) : engine;
  return [
    {
      name: `seed ${seed}`,
      seed,
      engine: server,
      isUnrecorded: seed > recordedSeeds,
      script: () => randomSchema(engine, seed),
    },
  ];
});

test("a seed gives the same schema each time, and another seed another", () => {
  expect(randomSchema("postgres", 1)).toBe(randomSchema("postgres", 1));
  expect(randomSchema("postgres", 1)).not.toBe(randomSchema("postgres", 2));
});

describeSafeguarded(cases, ({ generate }, schema) => {
  const { seed } = schema as (typeof cases)[number];
  const runs = [[typeorm, legacyTypeorm], adapters, [sequelize]].map((versions) => {
    const adapter = versions[seed % versions.length]!;
    return { adapter, title: adapter.title, style: adapter.styles[(seed >> 1) % adapter.styles.length]! };
  });

  test.for(runs)("$title in $style style keeps the laws", async ({ adapter, style }) => {
    const project = await generate(adapter, style);
    const { problems, counts } = await conform(project);
    // Sequelize's models do the same under any instance.
    const plain = adapter === sequelize ? [] : (await conformPlainly(project, { isCompiled: true })).problems;
    problems.push(...plain.map((one) => `plain: ${one}`));
    expect(problems, `${problems.join("\n")}\n\n${schema.script()}`).toEqual([]);
    expect(counts.entities).toBeGreaterThanOrEqual(6);
  });
});
