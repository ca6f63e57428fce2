import { expect, test } from "vitest";
import { readSource, type SourceOptions } from "../../src/introspect/read-source.js";
import { temporaryDatabase } from "../support/temporary-database.js";

test("the schema of the string is read, unless the caller selects others", async () => {
  const script =
    'CREATE SCHEMA "My Sales"; CREATE TABLE "My Sales".sale (id int); CREATE TABLE book (id int)';
  const { url } = await temporaryDatabase("postgres", script);
  async function tables(query: string, selectSchemas?: SourceOptions["selectSchemas"]) {
    const source = `${url}${url.includes("?") ? "&" : "?"}${query}`;
    const catalog = await readSource(source, { timeoutSeconds: 60, cwd: ".", selectSchemas });
    return catalog.tables.map(({ name }) => name);
  }
  expect(await tables("")).toEqual(["sale", "book"]);
  expect(await tables("schema=My%20Sales")).toEqual(["sale"]);
  expect(await tables("currentSchema=absent,public")).toEqual(["book"]);
  expect(await tables("schema=public", () => ["My Sales"])).toEqual(["sale"]);
  await expect(tables("schema=publik")).rejects.toMatchObject({
    message: 'The schema "publik" of the connection string was not found.',
    hint: 'Did you mean "public"? The login can see: My Sales, public.',
  });
});
