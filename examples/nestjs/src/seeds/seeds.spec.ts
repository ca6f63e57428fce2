import type { INestApplication } from "@nestjs/common";
import { DataSource } from "typeorm";
import { start } from "../start";

let app: INestApplication;

beforeAll(async () => {
  app = await start(0);
}, 60_000);

afterAll(() => app.close());

async function send(method: string, path: string, body?: object) {
  const headers = { "content-type": "application/json" };
  const response = await fetch((await app.getUrl()) + path, { method, headers, body: JSON.stringify(body) });
  return { status: response.status, body: JSON.parse((await response.text()) || "null") };
}

const radish = { growerId: 1, name: "Radish", season: "spring" };

test("a new seed gets its key, times and version", async () => {
  const { status, body } = await send("POST", "/seeds", { ...radish, id: 99, version: 99 });
  expect(status).toBe(201);
  expect(body).toMatchObject({ ...radish, daysToHarvest: null, deletedAt: null, version: 1 });
  expect(body.id).not.toBe(99);
  for (const time of [body.createdAt, body.updatedAt])
    expect(Math.abs(Date.parse(time) - Date.now())).toBeLessThan(60_000);
});

test("a bad body is refused", async () => {
  expect(await send("POST", "/seeds", { ...radish, season: "winter" })).toMatchObject({
    status: 400,
    body: { message: ["season must be one of the following values: spring, summer, autumn"] },
  });
  expect((await send("PATCH", "/seeds/1", { name: null })).status).toBe(400);
});

test("an update moves the time and the version on", async () => {
  const { body } = await send("PATCH", "/seeds/1", { daysToHarvest: null });
  expect(body).toMatchObject({ name: "Kale", daysToHarvest: null, version: 2 });
  expect(body.createdAt).toBe("2020-01-01T00:00:00.000Z");
  expect(Date.parse(body.updatedAt)).toBeGreaterThan(Date.parse(body.createdAt));
});

test("a deleted seed is hidden, and its row stays", async () => {
  const { id } = (await send("POST", "/seeds", radish)).body;
  await send("DELETE", `/seeds/${id}`);
  expect((await send("GET", `/seeds/${id}`)).status).toBe(404);
  const rows = await app.get(DataSource).query("SELECT id FROM seeds WHERE deleted_at IS NOT NULL");
  expect(rows).toEqual([{ id }]);
});

test("a grower's password is neither sent nor described", async () => {
  expect((await send("GET", "/seeds/1")).body.grower).toEqual({ id: 1, name: "Hill Farm" });
  const { GrowerResponse } = (await send("GET", "/api-json")).body.components.schemas;
  expect(Object.keys(GrowerResponse.properties)).toEqual(["id", "name", "seeds"]);
  expect(GrowerResponse.properties.seeds.type).toBe("array");
});
