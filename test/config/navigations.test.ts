import { join } from "node:path";
import { expect, test } from "vitest";
import { generate, inspect } from "../../src/index.js";
import { readFiles, scratchFolder, writeFiles } from "../support/scratch.js";
import { alterShop } from "../support/shop.js";

test("a key of navigations follows a class that was just renamed in the code, and its old name is refused", async () => {
  const cwd = scratchFolder();
  alterShop(
    cwd,
    "CREATE TABLE buyer (id INTEGER PRIMARY KEY); CREATE TABLE sale (id INTEGER PRIMARY KEY, buyer_id INTEGER REFERENCES buyer)",
  );
  const under = (key: string) => ({
    cwd,
    source: "shop.db",
    out: "db",
    navigations: { [key]: { options: { eager: true } } },
  });
  await generate(under("Buyer.sales"));
  const code = Object.entries(readFiles(join(cwd, "db"))).filter(([path]) => path.endsWith(".ts"));
  const renamed = code.map(([path, text]) => [path, text.replace(/(?<!")\bBuyer\b/g, "Client")]);
  writeFiles(join(cwd, "db"), Object.fromEntries(renamed));

  const { model } = await generate(under("Client.sales"));
  expect(model.entities.find(({ name }) => name === "Client")?.navigations[0]?.options).toEqual({
    eager: true,
  });
  await expect(generate(under("Buyer.sales"))).rejects.toThrow('there is no navigation "Buyer.sales"');
  await expect(inspect(under("Buyer.sales"))).rejects.toThrow('there is no navigation "Buyer.sales"');
});
