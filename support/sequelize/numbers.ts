import type { Model, ModelStatic, Sequelize } from "sequelize";
import { refuseLargeIntegers } from "../values/numbers.js";
import { classOf, typeName } from "./row-keys.js";

type Values = Record<string, unknown>;

/** Refuses to write an integer beyond 2^53 where the driver reads doubles: in JSON, and in a SQL Server `decimal`. */
export function refuseRoundedNumbers(sequelize: Sequelize): void {
  const rounded = sequelize.getDialect() === "mssql" ? /^DECIMAL$/ : /^json/i;
  function check(model: ModelStatic<Model>, values: Values, names = Object.keys(values)): void {
    const attributes = model.getAttributes();
    for (const name of names.filter((one) => attributes[one] && rounded.test(typeName(model, one)))) {
      refuseLargeIntegers(values[name], `${model.name}.${name}`);
    }
  }
  const checkRow = (row: Model, names: string[]): void =>
    check(classOf(row), row.dataValues, [...classOf(row).primaryKeyAttributes, ...names]);
  const hooks = {
    beforeSave: (row: Model) => checkRow(row, row.changed() || []),
    beforeDestroy: (row: Model) => checkRow(row, []),
    beforeBulkCreate: (rows: Model[]) => rows.forEach((row) => check(classOf(row), row.dataValues)),
    beforeBulkUpdate(this: ModelStatic<Model>, { attributes }: { attributes: Values }) {
      check(this, attributes);
    },
    beforeUpsert(this: ModelStatic<Model>, values: Values) {
      check(this, values);
    },
  };
  for (const [event, hook] of Object.entries(hooks)) {
    sequelize.removeHook(event as never, "refuseRoundedNumbers");
    sequelize.addHook(event as never, "refuseRoundedNumbers", hook as never);
  }
}
