// Rows that break what their schema promises, as old databases have them.
import { expect, test } from "vitest";
import type { Config } from "../../src/index.js";
import { conformPlainly, withSession } from "./conform.js";
import { checkLaws } from "./laws/laws.js";
import { adapters, mikroOrm6 } from "./mikro-orm/adapter.js";
import { on } from "./schemas.js";
import { sequelize } from "./sequelize/adapter.js";
import { describeSafeguarded } from "./suite.js";
import { legacyTypeorm, typeorm } from "./typeorm/adapter.js";

/** Each ORM, with its versions in turn. */
const runsFor = (turn: number) =>
  [[typeorm, legacyTypeorm], adapters, [sequelize]].map((versions) => {
    const adapter = versions[turn % versions.length]!;
    return { adapter, title: adapter.title, style: adapter.styles[turn % adapter.styles.length]! };
  });

const pets = (kinds: string) => `
create table pet(id integer primary key, kind varchar(9) not null, label varchar(9) not null);
create table leash(id integer primary key, pet_id integer not null, label varchar(9) not null, foreign key(pet_id) references pet(id));
create table bowl(id integer primary key, pet_id integer, label varchar(9) not null, foreign key(pet_id) references pet(id));
insert into pet values ${kinds};
insert into leash values (1,1,'l1'),(2,2,'l2'),(3,3,'l3');
insert into bowl values (1,1,'b1'),(2,2,'b2'),(3,3,'b3'),(4,null,'b4');`;

const referencedBy = ["leash", "bowl"].map((table) => ({ table, columns: ["pet_id"] }));
const subclasses = { Dog: { value: "dog", referencedBy }, Cat: { value: "cat" } };
const hierarchy: Config = {
  inheritance: [{ strategy: "table-per-hierarchy", table: "pet", discriminator: "kind", subclasses }],
};

describeSafeguarded(
  on(
    "sqlite",
    "a foreign key to a subclass that names another",
    pets("(1,'dog','p1'),(2,'cat','p2'),(3,'dog','p3')"),
  ),
  ({ generate, expectConformance }) => {
    test.for(runsFor(1))("$title keeps the laws", async ({ adapter, style }) => {
      const project = await generate(adapter, style, hierarchy);
      expect((await expectConformance(project)).refused).toEqual([]);
      if (adapter !== sequelize)
        expect((await conformPlainly(project, { isCompiled: true })).problems).toEqual([]);
    });
  },
);

const leftovers = `
create table pet(id integer primary key, kind text not null, tricks integer, lives integer, label text not null);
insert into pet values (1,'dog',2,9,'p1'),(2,'cat',3,7,'p2'),(3,'pet',4,5,'p3');`;

describeSafeguarded(on("sqlite", "values in the columns of another subclass", leftovers), ({ generate }) => {
  test.for([...runsFor(0), runsFor(1)[1]!])("$title leaves them as they are", async ({ adapter, style }) => {
    const subclasses = {
      Dog: { value: "dog", columns: ["tricks"] },
      Cat: { value: "cat", columns: ["lives"] },
    };
    const project = await generate(adapter, style, {
      inheritance: [
        { strategy: "table-per-hierarchy", table: "pet", discriminator: "kind", value: "pet", subclasses },
      ],
    });
    await withSession(project, async (orm) => {
      await orm.begin([]);
      const pets = await orm.find("Pet");
      await orm.store();
      for (const position of pets.keys()) await orm.change(position, { label: "new" });
      expect(
        await orm.query("select tricks || ' ' || lives || ' ' || label as cells from pet order by id"),
      ).toEqual(["2 9 new", "3 7 new", "4 5 new"].map((cells) => ({ cells })));
    });
  });
});

const dangling = pets("(1,'dog','p1'),(3,'dog','p3'),(4,'cat','p4')");

describeSafeguarded(
  [
    ...on("mysql", "foreign keys that name no row", `set foreign_key_checks = 0;${dangling}`),
    ...on("sqlite", "foreign keys that name no row", `pragma foreign_keys = off;${dangling}`),
  ],
  ({ generate, expectConformance }, { engine }) => {
    test.for(runsFor(engine === "mysql" ? 0 : 1))("$title keeps the laws", async ({ adapter, style }) => {
      const project = await generate(adapter, style);
      expect((await expectConformance(project)).refused).toEqual([]);
      if (adapter === sequelize) return;
      // docs/rows.md lists this: a plain TypeORM data source skips the leash with no pet, or fails to save it.
      const known = adapter.target.name === "typeorm" ? ["join", "query"] : [];
      const { problems } = await conformPlainly(project, { isCompiled: true });
      expect(problems.map((one) => one.split(":")[0])).toEqual(
        known.map((way) => `navigation Leash.pet by ${way}`),
      );
    });
  },
);

const imported = `
create table item(id integer primary key, amount integer, price real, cost decimal(10,2), day date, at datetime, label text not null);
insert into item values (1,'','','','','','i1'),(2,'n/a',2,'abc','01/02/2020','yesterday','i2'),
  (3,1,3.5,2.5,'2020-01-02 10:00:00','2020-01-02 10:00:00','i3');`;

describeSafeguarded(on("sqlite", "text in columns of other types", imported), ({ generate }) => {
  // Without the check of types, since such a value is text whatever its property is declared as.
  test.for(runsFor(0))("$title keeps the laws", async ({ adapter, style }) => {
    const project = await generate(adapter, style);
    const { subject } = await withSession(project, (orm) => checkLaws(project, orm));
    expect(subject.problems).toEqual([]);
  });
});

const oddKeys = `
create table size(inches real primary key, label text not null);
create table shoe(id int primary key, size_inches real references size, label text not null);
create table state(open boolean primary key, label text not null);
create table door(id int primary key, state_open boolean references state, label text not null);
create table gauge(id int primary key, mean float8, peak real, total numeric(10,2), label text not null);
insert into gauge values (1,'NaN','NaN','NaN','g1'),(2,'Infinity','-Infinity',1.5,'g2'),(3,0.1,0.5,null,'g3');
insert into size values (0.1,'s1'),(1.1,'s2'),(2,'s3'); insert into shoe values (1,0.1,'h1'),(2,1.1,'h2'),(3,null,'h3');
insert into state values (true,'t'),(false,'f'); insert into door values (1,true,'d1'),(2,false,'d2'),(3,null,'d3');`;

describeSafeguarded(
  on("postgres", "NaN, and keys of a float and a boolean", oddKeys),
  ({ generate, expectConformance }) => {
    test.for(runsFor(0))("$title keeps the laws, with warnings", async ({ adapter, style }) => {
      const project = await generate(adapter, style);
      expect((await expectConformance(project)).refused).toEqual([]);
      const warned = project.warnings.map(({ code, object }) => `${code} ${object}`);
      expect(warned).toContain("inexact-key public.size");
      expect(warned.includes("mikro-orm-navigation-left-out public.door")).toBe(adapter === mikroOrm6);
    });
  },
);

const untyped = `
create table box(id not null primary key, label text not null);
create table toy(id integer primary key, box_id references box, label text not null);
insert into box values (1,'b1'),('1','b2'),('x','b3'); insert into toy values (1,1,'t1'),(2,'1','t2'),(3,'x','t3');`;

describeSafeguarded(
  on("sqlite", "1 and '1' in a key with no type", untyped),
  ({ generate, expectConformance }) => {
    test.for(runsFor(1))("$title keeps the rows apart, or refuses them", async ({ adapter, style }) => {
      const project = await generate(adapter, style);
      if (adapter.target.name !== "mikro-orm")
        return void expect((await expectConformance(project)).refused).toEqual([]);
      await withSession(project, async (orm) => {
        expect(await orm.find("Box", { where: { label: ["b1", "b3"] }, with: ["toys"] })).toHaveLength(2);
        await expect(orm.find("Toy")).rejects.toThrow("box.id has both numbers and digits as text");
      });
    });
  },
);

const guids = `
create table user(id uniqueidentifier not null primary key, label text not null);
create table post(id integer primary key, user_id uniqueidentifier references user, label text not null);
create table pair(a text not null, b text not null, primary key(a, b));
insert into user values (x'00ff01','u1'),(x'00fe01','u2'),(x'00fd01','u3');
insert into post values (1,x'00ff01','p1'),(2,x'00fe01','p2'),(3,null,'p3');
insert into pair values ('a~~~b','c'),('a','b~~~c'),('a','b');`;

describeSafeguarded(on("sqlite", "GUIDs as bytes", guids), ({ generate, expectConformance }) => {
  test.for(runsFor(0))("$title keeps the laws once the config says so", async ({ adapter, style }) => {
    const config = { types: { uniqueidentifier: "Buffer" }, exclude: ["pair"] };
    expect((await expectConformance(await generate(adapter, style, config))).refused).toEqual([]);
  });

  test("until then MikroORM refuses them, as it does its own separator in a key", async () => {
    await withSession(await generate(mikroOrm6, "schema"), async (orm) => {
      await expect(orm.find("User")).rejects.toThrow('types: { uniqueidentifier: "Buffer" }');
      await expect(orm.find("Post")).rejects.toThrow("Post.userId holds bytes");
      await expect(orm.find("Pair")).rejects.toThrow('has "~~~" in it');
    });
  });
});
