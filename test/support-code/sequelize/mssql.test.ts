// No server runs here. The driver's connection is replaced, to show what Sequelize hands it and makes of its rows.
import { EventEmitter } from "node:events";
import { Sequelize } from "sequelize";
import * as tedious from "tedious";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test, vi } from "vitest";
import { createMssqlDatabase } from "../../support/mssql/database.js";
import { loadModels } from "./models.js";

const script = `
CREATE TABLE scan (id int IDENTITY PRIMARY KEY, image varbinary(max) NULL, taken date NULL, filed datetime NULL)
GO
CREATE TABLE ping (sent_at datetime2 NOT NULL PRIMARY KEY, label nvarchar(9) NULL)
GO
CREATE TABLE docket (id numeric(18, 0) NOT NULL PRIMARY KEY, label nvarchar(9) NULL)`;

let sent: { sql: string; parameters: string[] }[] = [];
let answer: [name: string, type: object, value: unknown][] = [];

class Connection extends EventEmitter {
  STATE = {};
  closed = true;
  loggedIn = true;
  config = { options: { useUTC: true } };
  connect() {
    setImmediate(() => this.emit("connect"));
  }
  beginTransaction = (done: () => void) => done();
  commitTransaction = (done: () => void) => done();
  execSql(request: tedious.Request) {
    const parameters = request.parameters.map(({ type, value }) => `${type.name} ${value}`);
    sent.push({ sql: request.sqlTextOrProcedure!, parameters });
    request.emit(
      "row",
      answer.map(([colName, type, value]) => ({ metadata: { colName, type }, value })),
    );
    request.callback(null, 1);
  }
}

const open = () =>
  new Sequelize({
    dialect: "mssql",
    dialectModule: { ...tedious, Connection },
    databaseVersion: "16.0.0",
    logging: false,
  });
const [ours, other] = [open(), open()];
let models: Awaited<ReturnType<typeof loadModels>>["models"];

beforeEach(() => void vi.stubEnv("TZ", "America/New_York"));

beforeAll(async () => {
  const database = await createMssqlDatabase(script);
  ({ models } = await loadModels(database.url).finally(() => database.drop()));
  models.initModels(ours);
});
afterEach(() => void (sent = []));
afterAll(async () => {
  vi.unstubAllEnvs();
  await Promise.all([ours.close(), other.close()]);
});

test("a null binary is sent as NULL, where Sequelize alone binds it as nvarchar", async () => {
  answer = [["id", tedious.TYPES.Int, 1]];
  await other.define("scan", { image: "varbinary(max)" }, { timestamps: false }).create({ image: null });
  await models.Scan.create({ image: null });
  await models.Scan.build({ id: 1, image: Buffer.from("a") }, { isNewRecord: false, raw: true }).update({
    image: null,
  });
  expect(sent).toEqual([
    { sql: expect.stringContaining("VALUES (@0)"), parameters: ["NVarChar null"] },
    { sql: expect.stringContaining("VALUES (NULL)"), parameters: [] },
    { sql: expect.stringMatching(/SET \[image\]=NULL .*WHERE \[id\] = @0/), parameters: ["Int 1"] },
  ]);
});

test("a date is the stored day west of UTC", async () => {
  answer = [["taken", tedious.TYPES.Date, new Date("2024-05-01T00:00:00Z")]];
  expect((await models.Scan.findOne()).taken).toBe("2024-05-01");
});

test("a datetime2 key goes back with all seven digits", async () => {
  const time = Object.assign(new Date("2024-05-01T10:00:00.123Z"), { nanosecondsDelta: 456 / 1e7 });
  answer = [["sentAt", tedious.TYPES.DateTime2, time]];
  await (await models.Ping.findOne()).update({ label: "a" });
  expect(sent[1]!.parameters).toEqual(["NVarChar a", "NVarChar 2024-05-01T10:00:00.1230456"]);
});

test("a decimal key that the driver may have rounded reaches no row", async () => {
  answer = [["id", tedious.TYPES.Numeric, 2 ** 53]];
  const docket = await models.Docket.findOne();
  await expect(docket.update({ label: "a" })).rejects.toThrow("Docket.id has a number near");
  await expect(docket.destroy()).rejects.toThrow("Docket.id has a number near");
  expect(sent).toHaveLength(1);
});

test("bulkCreate writes a datetime without the offset that it would refuse", async () => {
  answer = [["id", tedious.TYPES.Int, 7]];
  const [row] = await models.Scan.bulkCreate([{ filed: new Date(0) }]);
  expect(sent.flatMap(({ parameters }) => parameters)).toEqual(["NVarChar 1970-01-01T00:00:00.000"]);
  expect(row.id).toBe(7);
});
