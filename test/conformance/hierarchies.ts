import { expect } from "vitest";
import type { Config } from "../../src/index.js";
import { fixture } from "../support/schemas.js";
import type { FindOptions } from "./adapter.js";
import type { GraphCase } from "./graphs.js";
import { fixtureCases } from "./schemas.js";
import type { Session } from "./session.js";

/** The shapes, with the tables of `fixtures/hierarchies` added. */
export const hierarchyCases = fixtureCases("hierarchies").map((schema) => ({
  ...schema,
  script: () => fixture("shapes", schema.engine) + schema.script(),
}));

/** Turns on every form of inheritance and undeclared relationship. */
export const hierarchyConfig: Config = {
  inheritance: [
    {
      strategy: "table-per-hierarchy",
      table: "employee",
      discriminator: "kind",
      subclasses: {
        ContractEmployee: { value: "contract", columns: ["grade"] },
        DailyEmployee: {
          value: "daily",
          columns: ["day_rate"],
          referencedBy: [{ table: "timesheet", columns: ["employee_id"] }],
        },
      },
    },
    {
      strategy: "table-per-hierarchy",
      table: "payment",
      discriminator: "method_code",
      value: 0,
      subclasses: {
        CardPayment: { value: 1, columns: ["card_digits"] },
        Transfer: { value: 2, columns: ["bank_id", "reference"] },
      },
    },
    { strategy: "table-per-type", table: "asset", subtypes: ["tank", "printer"] },
    { strategy: "table-per-type", table: "printer", subtypes: ["laser_printer"] },
    { strategy: "table-per-concrete-class", name: "Named", tables: ["player", "product"] },
    {
      strategy: "table-per-concrete-class",
      name: "Titled",
      tables: ["article", "video"],
      columns: ["title"],
    },
  ],
  relations: {
    oneOf: [{ table: "image", columns: ["player_id", "product_id"] }],
    polymorphic: [
      {
        table: "note",
        idColumn: "owner_id",
        typeColumn: "owner_type",
        owners: [
          { table: "player", value: "player" },
          { table: "product", value: "product" },
        ],
      },
      {
        table: "rating",
        idColumn: "item_id",
        owners: [{ table: "article" }, { table: "video", kind: "one-to-one" }],
      },
    ],
    references: [
      {
        table: "activity",
        columns: ["code"],
        target: "lookup",
        where: { category: "activity" },
        name: "lookup",
      },
      { table: "consumable", columns: ["sale_department_id"], target: "sale_department" },
      { table: "order_summary", columns: ["sales_order_id"], target: "sales_order" },
    ],
  },
  tables: { order_summary: { key: ["sales_order_id"] } },
};

export interface ReadCase {
  title: string;
  entity: string;
  options?: FindOptions;
  /** In the order of `id`. Each row must have at least these values. */
  rows: object[];
}

/** What any ORM must read under `hierarchyConfig`. */
export const hierarchyReads: ReadCase[] = [
  {
    title: "table per hierarchy: each row as its class, with the base's navigation",
    entity: "Employee",
    options: { with: ["company"] },
    rows: [
      { $class: "ContractEmployee", grade: "B2", company: { name: "works" } },
      { $class: "DailyEmployee", dayRate: 120, company: { name: "works" } },
    ],
  },
  {
    title: "table per hierarchy: only the rows of a subclass",
    entity: "DailyEmployee",
    options: { with: ["timesheets", "company"] },
    rows: [
      { id: 2, timesheets: [{ employeeId: 2 }, { employeeId: 2 }, { employeeId: 2 }], company: { id: 1 } },
    ],
  },
  {
    title: "table per hierarchy: a foreign key to a subclass",
    entity: "Timesheet",
    options: { with: ["employee"] },
    rows: [1, 2, 3].map(() => ({ employee: { $class: "DailyEmployee", dayRate: 120 } })),
  },
  {
    title: "table per hierarchy: a numeric discriminator, and rows of the base class",
    entity: "Payment",
    rows: [
      { $class: "Payment" },
      { $class: "CardPayment", cardDigits: "1234" },
      { $class: "Transfer", bankId: 1 },
    ],
  },
  {
    title: "table per type: the subtype that is loaded, two levels down",
    entity: "Asset",
    options: { with: ["tank", "printer.laserPrinter"] },
    rows: [
      { subtype: { $class: "Printer", dpi: 600, subtype: { $class: "LaserPrinter", toner: "black" } } },
      { subtype: { $class: "Tank", litres: 5000 } },
    ],
  },
  {
    title: "an abstract base class: its columns on each table",
    entity: "Product",
    rows: [
      { id: 1, name: "ball" },
      { id: 2, name: "net" },
    ],
  },
  {
    title: "one of several owners",
    entity: "Image",
    options: { with: ["player", "product"] },
    rows: [{ owner: { $class: "Player", name: "guard" } }, { owner: { $class: "Product", name: "net" } }],
  },
  {
    title: "an owner by type and id, where both tables have that id",
    entity: "Note",
    options: { with: ["player", "product"] },
    rows: [
      { owner: { $class: "Player", name: "guard" }, product: null },
      { owner: { $class: "Product", name: "ball" }, player: null },
    ],
  },
  {
    title: "an owner by type and id, from the owner",
    entity: "Player",
    options: { with: ["notes"] },
    rows: [{ notes: [{ body: "on a player" }] }],
  },
  {
    title: "an owner by id alone",
    entity: "Rating",
    options: { with: ["article", "video"] },
    rows: [{ item: { $class: "Article", title: "read" } }, { item: { $class: "Video", title: "watch" } }],
  },
  {
    title: "one category of a lookup table",
    entity: "Activity",
    options: { with: ["lookup"] },
    rows: [{ lookup: { description: "work" } }, { lookup: { description: "overtime" } }],
  },
  {
    title: "an undeclared foreign key",
    entity: "Consumable",
    options: { with: ["saleDepartment"] },
    rows: [{ saleDepartment: { description: "office" } }],
  },
  {
    title: "an undeclared foreign key from a view",
    entity: "SalesOrder",
    options: { with: ["orderSummary"] },
    rows: [{ orderSummary: { salesOrderId: 1 } }, { orderSummary: { salesOrderId: 2 } }],
  },
  {
    title: "one-to-one through a link table",
    entity: "Car",
    options: { with: ["carDriver.driver"] },
    rows: [{ driver: { $class: "Driver", name: "second" } }, { driver: null }],
  },
];

export async function expectReads(orm: Session, cases: ReadCase[] = hierarchyReads) {
  for (const { title, entity, options, rows } of cases) {
    const found = orm
      .find(entity, options)
      .then((all) => all.toSorted((a, b) => Number(a.id) - Number(b.id)));
    expect.soft(await found.catch((error: Error) => error.message), title).toMatchObject(rows);
  }
}

/** What any ORM must write under `hierarchyConfig`. */
export const hierarchyGraphs: GraphCase[] = [
  {
    title: "table per hierarchy: the class sets the discriminator",
    graph: { $class: "Timesheet", employee: { $class: "DailyEmployee", dayRate: 77 } },
    sql: "SELECT e.kind FROM timesheet t JOIN employee e ON e.id = t.employee_id WHERE e.day_rate = 77",
    rows: [{ kind: "daily" }],
  },
  {
    title: "table per hierarchy: the base class",
    graph: { $class: "Payment" },
    sql: "SELECT method_code FROM payment WHERE id > 3",
    rows: [{ method_code: 0 }],
  },
  {
    title: "table per hierarchy: a foreign key of a subclass",
    graph: { $class: "Transfer", bank: { $class: "Bank", code: "NEW" } },
    sql: "SELECT p.method_code FROM payment p JOIN bank b ON b.id = p.bank_id WHERE b.code = 'NEW'",
    rows: [{ method_code: 2 }],
  },
  {
    title: "table per type: three levels",
    graph: {
      $class: "LaserPrinter",
      toner: "cyan",
      printer: { $class: "Printer", dpi: 300, asset: { $class: "Asset", name: "new" } },
    },
    sql: `SELECT l.toner, p.dpi FROM asset a JOIN printer p ON p.printer_id = a.id
      JOIN laser_printer l ON l.laser_id = a.id WHERE a.name = 'new'`,
    rows: [{ toner: "cyan", dpi: 300 }],
  },
  {
    title: "one of several owners",
    graph: { $class: "Image", url: "c.png", product: { $class: "Product", name: "new" } },
    sql: "SELECT i.url, i.player_id FROM image i JOIN product p ON p.id = i.product_id WHERE p.name = 'new'",
    rows: [{ url: "c.png", player_id: null }],
  },
  ...["Player", "Product"].map(($class) => {
    const table = $class.toLowerCase();
    return {
      title: `an owner by type and id: a ${table}`,
      graph: { $class: "Note", body: "new", [table]: { $class, name: "owner" } },
      sql: `SELECT n.owner_type, o.name FROM note n JOIN ${table} o ON o.id = n.owner_id WHERE n.body = 'new'`,
      rows: [{ owner_type: table, name: "owner" }],
    };
  }),
  {
    title: "an owner by id alone",
    graph: { $class: "Rating", stars: 3, video: { $class: "Video", id: 21, title: "new" } },
    sql: "SELECT item_id FROM rating WHERE stars = 3",
    rows: [{ item_id: 21 }],
  },
  {
    title: "one category of a lookup table",
    graph: {
      $class: "Activity",
      lookup: { $class: "Lookup", category: "activity", code: 3, description: "rest" },
    },
    sql: "SELECT code FROM activity WHERE id > 2",
    rows: [{ code: 3 }],
  },
  {
    title: "an undeclared foreign key",
    graph: { $class: "Consumable", saleDepartment: { $class: "SaleDepartment", description: "new" } },
    sql: "SELECT d.description FROM consumable c JOIN sale_department d ON d.id = c.sale_department_id WHERE c.id > 1",
    rows: [{ description: "new" }],
  },
];
