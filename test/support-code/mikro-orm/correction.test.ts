import { PostgreSqlDriver } from "@mikro-orm/postgresql";
import { expect, test } from "vitest";
import {
  correctDriver,
  onlyFor,
  type Correction,
  type Covers,
} from "../../../support/mikro-orm/correction.js";
import { outerJoins } from "../../../support/mikro-orm/outer-joins.js";

test("a correction refuses a release that lacks what it replaces", () => {
  class LaterDriver extends PostgreSqlDriver {}
  expect(() => correctDriver(LaterDriver, [outerJoins])).not.toThrow();
  Object.assign(LaterDriver.prototype, { joinedProps: undefined });
  expect(() => correctDriver(LaterDriver, [onlyFor(["pet"], outerJoins)])).toThrow(
    /cannot work on MikroORM 6.*no LaterDriver\.joinedProps/,
  );
});

test("a limited correction covers its tables and their subtypes", () => {
  let covers: Covers | undefined;
  const spy: Correction = { extend: (Driver, given) => ((covers = given), class extends Driver {}) };
  correctDriver(PostgreSqlDriver, [onlyFor(["pet"], spy)]);
  const tables = [
    { tableName: "pet" },
    { tableName: "dog", tptParent: { tableName: "pet" } },
    { tableName: "toy" },
  ];
  expect(tables.map((meta) => covers!(meta as never))).toEqual([true, true, false]);
});
