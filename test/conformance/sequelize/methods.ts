import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Association, Model } from "sequelize";
import { expect } from "vitest";
import type { Project } from "../project.js";
import type { Session } from "../session.js";
import type { LoadedSequelize } from "./adapter.js";

type Declared = [className: string, methods: string[]][];

async function findFaults({ classes }: LoadedSequelize, declared: Declared) {
  const faults: string[] = [];
  const textOf = (related: unknown) =>
    ([related ?? []].flat() as Model[])
      .map((row) =>
        JSON.stringify(
          Object.keys((row.constructor as typeof Model).getAttributes()).map((name) => row.dataValues[name]),
        ),
      )
      .sort();
  for (const [className, methods] of declared) {
    const model = classes[className]!;
    const associations = Object.values(model.associations) as (Association & {
      accessors: Record<string, string>;
    })[];
    const made = new Set(associations.flatMap(({ accessors }) => Object.values(accessors)));
    for (const name of methods) {
      const exists = typeof Object.getOwnPropertyDescriptor(model.prototype, name)?.value === "function";
      const isOfModel = name in Object.getPrototypeOf(model.prototype);
      if (!exists || !made.has(name) || isOfModel)
        faults.push(`${className}.${name} is not an association's own`);
    }
    for (const { as, accessors } of associations.filter((one) => methods.includes(one.accessors.get!))) {
      for (const row of await model.findAll({ include: as, limit: 2 })) {
        const invoke = (kind: string) => Reflect.get(row, accessors[kind]!).call(row);
        const included = textOf(row.dataValues[as]);
        const got = textOf(await invoke("get"));
        if (String(got) !== String(included))
          faults.push(`${className}.${accessors.get} gives ${got}, not ${included}`);
        const isCounted = !methods.includes(accessors.count!) || (await invoke("count")) === included.length;
        if (!isCounted) faults.push(`${className}.${accessors.count} differs`);
      }
    }
  }
  return faults;
}

/** Every method that a class declares must be one that Sequelize made, and read what `include` reads. */
export async function expectMethods({ folder, model }: Project, orm: Session) {
  const declared = model.entities.map(({ name, fileName }): Declared[number] => {
    const text = readFileSync(join(folder, "src", `${fileName}.ts`), "utf8");
    return [name, [...text.matchAll(/declare (\S+): \w+Mixin/g)].map(([, method]) => method!)];
  });
  expect(declared.flatMap(([, methods]) => methods)).not.toEqual([]);
  expect.soft(await orm.run(findFaults, declared)).toEqual([]);
}
