import { Sequelize } from "sequelize";
import { expect, onTestFinished, test } from "vitest";
import { numberCreatedRows } from "../../../support/sequelize/counters.js";
import { readBigIntegers } from "../../../support/sequelize/sqlite-integers.js";
import { readBooleans, readDates } from "../../../support/sequelize/sqlite-values.js";

const query = (sequelize: Sequelize) => Reflect.get(sequelize, "dialect").Query.prototype;
const generator = (sequelize: Sequelize) => sequelize.getQueryInterface().queryGenerator;

test.for([
  { safeguard: readDates, holder: query, method: "applyParsers" },
  { safeguard: readBigIntegers, holder: query, method: "handleSelectQuery" },
  { safeguard: readBooleans, holder: generator, method: "_findField" },
  { safeguard: numberCreatedRows, holder: generator, method: "bulkInsertQuery" },
])("a release without $method is refused at start-up", ({ safeguard, holder, method }) => {
  const sequelize = new Sequelize({ dialect: "sqlite" });
  const owner = holder(sequelize);
  const own = Object.getOwnPropertyDescriptor(owner, method);
  onTestFinished(
    () => void (own ? Object.defineProperty(owner, method, own) : Reflect.deleteProperty(owner, method)),
  );
  owner[method] = undefined;
  expect(() => safeguard(sequelize)).toThrow(`${safeguard.name} needs the method ${method}`);
});
