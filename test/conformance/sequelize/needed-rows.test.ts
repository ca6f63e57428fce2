import { expect, test } from "vitest";
import { isFullRun } from "../../support/full-run.js";
import { rowCases } from "../schemas.js";
import { describeSchemas } from "../suite.js";
import { sequelize } from "./adapter.js";

/** The cases whose catalog does not show the danger, each with the safeguards that their rows call for. */
const unseen: Record<string, string[]> = {
  "big-ids": ["numberCreatedRows"],
  "ci-keys": ["compareKeysInSql"],
  "copied-times": ["keepTimeTexts"],
  "uncollated-keys": ["collateKeys", "compareKeysInSql"],
  "word-keys": ["keepJoinedRowsApart", "compareKeysInSql"],
};

const cases = rowCases().filter(({ name }) => isFullRun || ["sqlite-tf", "default-keys"].includes(name));

describeSchemas(
  cases.map((one) => ({ ...one, name: `${one.name} as needed`, config: { safeguards: unseen[one.name] } })),
  ({ generate, expectConformance }, { config }) => {
    test(`keeps the laws ${config?.safeguards ? `with ${config.safeguards}` : "by default"}`, async () => {
      expect((await expectConformance(await generate(sequelize, "schema"))).refused).toEqual([]);
    });
  },
);
