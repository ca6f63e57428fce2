import { Model, type ModelStatic, type Sequelize } from "sequelize";
import { noteLargeIntegers, refuseRoundedIntegers } from "../values/numbers.js";
import { classOf, typeName } from "./row-keys.js";

type Values = Record<string, unknown>;

function noteRead(found: unknown): void {
  if (Array.isArray(found)) found.forEach(noteRead);
  else if (found instanceof Model) Object.values(found.dataValues).forEach(noteRead);
  else noteLargeIntegers(found);
}

/** Refuses to write back an integer beyond 2^53 that was read as a double: in JSON, and in a SQL Server `decimal`. */
export function refuseRoundedNumbers(sequelize: Sequelize): void {
  const rounded = sequelize.getDialect() === "mssql" ? /^DECIMAL$/ : /^json/i;
  function check(model: ModelStatic<Model>, values: Values, names = Object.keys(values)): void {
    const attributes = model.getAttributes();
    for (const name of names.filter((one) => attributes[one] && rounded.test(typeName(model, one)))) {
      refuseRoundedIntegers(values[name], `${model.name}.${name}`);
    }
  }
  const checkRow = (row: Model, names: string[]): void =>
    check(classOf(row), row.dataValues, [...classOf(row).primaryKeyAttributes, ...names]);
  const hooks = {
    afterFind: noteRead,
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
