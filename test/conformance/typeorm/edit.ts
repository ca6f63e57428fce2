import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import type { Project } from "../project.js";

/** Changes a generated file, as its owner would. */
export function edit({ folder }: Project, file: string, before: string, after: string) {
  const path = join(folder, "src", file);
  const text = readFileSync(path, "utf8");
  expect(text).toContain(before);
  writeFileSync(path, text.replace(before, after));
}
