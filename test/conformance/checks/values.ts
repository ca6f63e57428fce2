import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Column } from "../../../src/catalog/column.js";
import { writeFiles } from "../../support/scratch.js";
import { compile, type ModuleSystem } from "../project.js";
import type { Subject } from "./subject.js";

/** An expression of the same type as the value. Only the strings of an enum need to keep their text. */
function expressionOf(value: unknown, keepsText: boolean): string {
  if (value instanceof Date) return "new Date()";
  if (Buffer.isBuffer(value)) return "Buffer.alloc(0)";
  if (typeof value === "string") return keepsText ? JSON.stringify(value) : '"text"';
  if (typeof value === "number") return "0.5";
  if (typeof value === "bigint") return "1n";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return `[${value.map((item) => expressionOf(item, keepsText)).join(", ")}]`;
  const entries = Object.entries(value).map(
    ([key, item]) => `${JSON.stringify(key)}: ${expressionOf(item, false)}`,
  );
  return `{ ${entries.join(", ")} }`;
}

/** Has the compiler check every value that was read against the type that its property is declared with. */
export async function checkValues(subject: Subject, moduleSystem: ModuleSystem) {
  const { project, rows, problems } = subject;
  const isInfiniteTime = (value: unknown, { type }: Column) =>
    project.adapter.readsInfinityAsNumber &&
    type.name.startsWith("timestamp") &&
    (value === Infinity || value === -Infinity);
  // docs/rows.md lists this one too: a `tinyint(1)` keeps a number that is neither 0 nor 1.
  const isCountedFlag = (value: unknown, { type }: Column) =>
    type.raw.startsWith("tinyint(1)") && typeof value === "number" && value !== 0 && value !== 1;
  const lines = [...rows].flatMap(([entity, instances]) =>
    entity.properties
      .filter((property) => subject.isReachable(entity, property))
      .map(({ name, column, enum: isEnum }) => {
        const read = instances
          .map((row) => row[name])
          .filter((value) => !isInfiniteTime(value, column) && !isCountedFlag(value, column));
        const values = new Set(read.map((value) => expressionOf(value, Boolean(isEnum))));
        return `void ([${[...values].join(", ")}] satisfies models.${entity.name}["${name}"][]);`;
      }),
  );
  const path = "src/values-read.check.ts";
  writeFiles(project.folder, { [path]: ['import type * as models from "./index.js";', ...lines].join("\n") });
  for (const error of await compile(project, { moduleSystem, emit: false })) {
    const line = error.startsWith(path) ? lines[Number(/\((\d+),/.exec(error)![1]) - 2] : "";
    problems.push(`types: ${error} ${line}`);
  }
  rmSync(join(project.folder, path));
}
