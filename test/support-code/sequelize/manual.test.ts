import { Sequelize } from "sequelize";
import { describe, expect, onTestFinished, test } from "vitest";
import { isFullRun } from "../../support/full-run.js";
import { dialectOf } from "../../support/schemas.js";
import { temporaryDatabase } from "../../support/temporary-database.js";
import { beforeDefine, handWritten, runProgram, tables } from "./manual-program.js";
import { modelsOf, setups } from "./models.js";

const chosen = setups.filter(({ name }) =>
  (isFullRun ? ["postgres", "mysql", "sqlite"] : ["sqlite"]).includes(name),
);

describe.for(chosen)("on $name", ({ engine }) => {
  test.for(["needed", "all"] as const)(
    "a program gives what hand-written models give, with %s",
    async (safeguards) => {
      const script = tables(dialectOf(engine) as "sqlite");
      const generated = await modelsOf(engine, script, { safeguards }, { hooks: { beforeDefine } });
      const { url } = await temporaryDatabase(engine, script);
      const sequelize = new Sequelize(url, { logging: false, hooks: { beforeDefine } });
      onTestFinished(() => sequelize.close());

      const expected = await runProgram(handWritten(sequelize));
      expect(expected).toMatchObject({ "time filter": ["a"], cascade: [["c", "d", "f"], 0] });
      // With `readDates`, SQLite is given a text as it is, so that a program can keep to its database's spelling.
      const isKept = engine === "sqlite" && safeguards === "all";
      const differences = isKept ? { "ISO string": "2024-05-01T12:00:00+02:00" } : {};
      expect(await runProgram(generated)).toEqual({ ...expected, ...differences });
    },
  );
});
