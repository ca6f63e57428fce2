import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { fromRoot } from "../support/paths.js";
import { readFiles } from "../support/scratch.js";

const manual = readdirSync(fromRoot("docs")).filter((name) => name.endsWith(".md"));
const pages = [...manual.map((name) => `docs/${name}`), "README.md", "CONTRIBUTING.md"];
const textOf = (path: string) => readFileSync(fromRoot(path), "utf8");

function anchorsOf(path: string) {
  const headings = textOf(path).match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test("every link between pages leads somewhere, and the README lists every page", () => {
  const broken = pages.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      const isFound = existsSync(fromRoot(target)) && (!anchor || anchorsOf(target).includes(anchor));
      return isFound ? [] : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
  expect(pages.filter((page) => page !== "README.md" && !textOf("README.md").includes(`(${page})`))).toEqual(
    [],
  );
});

test("the warnings page has each code that the source spells out", () => {
  const source = Object.values(readFiles(fromRoot("src"))).join("\n");
  const codes = [...source.matchAll(/\bwarning\(\s*"([a-z-]+)"/g)].map(([, code]) => code);
  expect(codes.length).toBeGreaterThan(30);
  expect(codes.filter((code) => !textOf("docs/warnings.md").includes(`\`${code}\``))).toEqual([]);
});
