import { describe, expect, test } from "vitest";
import { classes, entity, foreignKey, navigations, properties, refusal, run, table } from "./support.js";

const named = (...names: string[]) => run(names.map((name) => table(name)));
const files = ({ model }: ReturnType<typeof run>) => model.entities.map(({ fileName }) => fileName);

describe("classes", () => {
  test.each([
    ["order_statuses", "OrderStatus", "order-status"],
    ["NEWS", "News", "news"],
    ["images", "Image", "image"],
    ["dates", "DateEntity", "date-entity"],
    ["index", "IndexEntity", "index-entity"],
    ["entity", "EntityRow", "entity-row"],
    ["import", "Import", "import"],
    ["2fa", "Table2fa", "table2fa"],
    ["con", "Con", "con-entity"],
    ["data_sources", "DataSource", "data-source-entity"],
    ["a/b", "AB", "ab"],
    ["名前", "名前", "名前"],
    ["?", "Table", "table"],
  ])("%s is %s in %s", (name, className, file) => {
    expect(named(name).model.entities).toMatchObject([{ name: className, fileName: file }]);
  });

  test("clashes are settled by meaning, then by number", () => {
    expect(classes(named("users", "user"))).toEqual(["User", "Users"]);
    expect(classes(named("auth.user", "users"))).toEqual(["AuthUser", "User"]);
    expect(classes(named("buy.order", "sell.order"))).toEqual(["BuyOrder", "SellOrder"]);
    expect(classes(named("a b", "a-b", "a_b"))).toEqual(["AB", "AB2", "ABEntity"]);
    expect(classes(run([table("sales"), table("sale", ["id"], { kind: "view" })]))).toEqual([
      "Sale",
      "SaleView",
    ]);
  });

  test("files differ without case, and a long one is cut", () => {
    const tables = [table("username"), table("user_name")];
    expect(files(run(tables, { naming: { fileCase: "pascal" } }))).toEqual(["UserName", "UsernameEntity"]);
    const [first, second] = files(named(`${"名".repeat(60)}一`, `${"名".repeat(60)}二`));
    expect([first, second]).toEqual([`${"名".repeat(33)}`, `${"名".repeat(33)}-2`]);
  });
});

test("properties are legal, free and distinct", () => {
  const columns = [
    "constructor",
    "__proto__",
    "class",
    "2fa",
    "名前",
    "a/b",
    "then",
    "to_string",
    "save",
    "m²",
    "%",
    "order_id",
    "OrderId",
  ];
  expect(properties(run([table("t", columns)]), "T").join(" ")).toBe(
    "constructorColumn proto class _2fa 名前 aB thenColumn toStringColumn saveColumn m2 unnamed orderId OrderId",
  );
});

describe("references", () => {
  test.each([
    ["author_id", "id", "author", "authorId", "booksByAuthor"],
    ["UserID", "id", "user", "userId", "books"],
    ["users_id", "id", "user", "usersId", "books"],
    ["owner_uuid", "id", "owner", "ownerUuid", "booksByOwner"],
    ["fk_user_id", "id", "user", "fkUserId", "books"],
    ["id_user", "id", "user", "idUser", "books"],
    ["id", "id", "user", "id", "books"],
    ["user", "id", "user", "userId", "books"],
    ["paid", "id", "paid", "paidId", "booksByPaid"],
    ["written_by", "id", "writtenBy", "writtenById", "booksByWrittenBy"],
    ["reviewerid", "userid", "reviewer", "reviewerid", "booksByReviewer"],
    ["editor_code", "code", "editor", "editorCode", "booksByEditor"],
    ["editor", "user_code", "editor", "editorCode", "booksByEditor"],
    ["login", "login", "user", "login", "books"],
  ])("%s to users.%s gives %s", (column, key, reference, scalar, inverse) => {
    const result = run([
      table("users", [`${key} pk`]),
      table("books", ["isbn pk", `${column} >users:${key}`]),
    ]);
    expect(navigations(result)).toEqual([
      `Book.${reference} many-to-one User`,
      `User.${inverse} one-to-many Book`,
    ]);
    expect(properties(result, "Book")).toEqual(["isbn", scalar]);
  });

  test.each([
    [["billing_site", "billing_id"], "billing"],
    [["site", "payer_id"], "payer"],
    [["site", "id"], "account"],
    [["x", "y"], "account"],
  ])("the composite key %s gives %s", (columns, name) => {
    const foreignKeys = [foreignKey(columns, "account", ["site", "id"])];
    const result = run([
      table("account", ["site pk", "id pk"]),
      table("bill", ["n pk", ...columns], { foreignKeys }),
    ]);
    expect(navigations(result)).toContain(`Bill.${name} many-to-one Account`);
  });

  test("one column with two targets, and an inverse that a column has taken", () => {
    const result = run([
      table("cat", ["id pk", "toys"]),
      table("dog"),
      table("toy", ["id pk", "pet_id >cat >dog", "cat_id >cat"]),
    ]);
    expect(entity(result.model, "Toy").navigations.map(({ name }) => name)).toEqual([
      "cat",
      "petCat",
      "petDog",
    ]);
    expect(navigations(result)).toContain("Cat.toysByCat one-to-many Toy");
  });

  test("dependents of one name in two schemas", () => {
    const result = run([
      table("item"),
      ...["buy", "sell"].map((schema) => table(`${schema}.order`, ["id pk", "item_id >item"])),
    ]);
    expect(entity(result.model, "Item").navigations.map(({ name }) => name)).toEqual([
      "buyOrders",
      "sellOrders",
    ]);
  });
});

describe("naming", () => {
  const tables = [table("tblTeams"), table("tbl_sales_people", ["id pk", "TeamID >tblTeams"]), table("tblx")];

  test("prefixes, irregular plurals, cases and the file suffix", () => {
    const irregular = { human: "people" };
    const result = run(tables, {
      naming: {
        stripPrefixes: ["tbl"],
        irregular,
        propertyCase: "snake",
        fileCase: "snake",
        fileSuffix: ".entity",
      },
    });
    expect(navigations(result)).toEqual([
      "SalesHuman.team many-to-one Team",
      "Team.sales_people one-to-many SalesHuman",
    ]);
    expect(properties(result, "SalesHuman")).toEqual(["id", "team_id"]);
    expect(files(result)).toEqual(["sales_human.entity", "tblx.entity", "team.entity"]);
  });

  test("the database's own spelling", () => {
    const result = run([...tables, table("class")], {
      naming: { classCase: "preserve", propertyCase: "preserve", inflect: false },
    });
    expect(classes(result)).toEqual(["class_entity", "tblTeams", "tbl_sales_people", "tblx"]);
    expect(properties(result, "tbl_sales_people")).toEqual(["id", "TeamID"]);
  });

  test.each(["/../x", ".d", "."])("the suffix %s is refused", (fileSuffix) => {
    expect(refusal(tables, { naming: { fileSuffix } })).toMatch(/naming.fileSuffix/);
  });
});
