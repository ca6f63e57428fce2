import { describe, expect, it } from "vitest";
import type { Column } from "../../src/catalog/column.js";
import { isMysqlFlag } from "../../src/targets/shared/driver-values.js";
import { foreignKey, run, table, unique } from "./support.js";

const tiny = (name: string): Column => ({
  name,
  type: { raw: "tinyint(1)", name: "tinyint", displayWidth: 1 },
  nullable: false,
});

const flags = ({ model }: ReturnType<typeof run>) =>
  model.entities.flatMap(({ name, properties }) =>
    properties.filter(isMysqlFlag).map((property) => `${name}.${property.name}`),
  );

describe("a tinyint(1)", () => {
  const status = table("status", [tiny("id"), tiny("code"), tiny("open")], {
    primaryKey: { columns: ["id"] },
    indexes: [unique(["code"])],
  });
  const ticket = (more = {}) => table("ticket", ["id pk", tiny("status_id"), tiny("state")], more);
  const declared = ticket({ foreignKeys: [foreignKey(["state"], "status", ["code"])] });

  it("is a number in a key, and at both ends of a foreign key", () => {
    expect(flags(run([status, declared]))).toEqual(["Status.open", "Ticket.statusId"]);
  });

  it("is a number although the other end is not there", () => {
    expect(flags(run([declared]))).toEqual(["Ticket.statusId"]);
    expect(flags(run([status, declared], {}, { isSelected: (one) => one === status }))).toEqual([
      "Status.open",
    ]);
  });

  it("is a number in an inferred or a configured relation", () => {
    const references = [{ table: "ticket", columns: ["state"], target: "status", targetColumns: ["code"] }];
    const relations = { infer: true, references };
    expect(flags(run([status, ticket()], { relations }))).toEqual(["Status.open"]);
  });
});
