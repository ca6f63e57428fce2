import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

// Small helpers that know nothing of any stage. Every stage may use them.
const foundations = ["collections", "diagnostics", "sql", "words", "files"];

// The direction of imports: each folder of src/, and the other folders that it may use.
const mayImport = {
  collections: [],
  diagnostics: [],
  sql: [],
  words: [],
  files: [],
  catalog: [],
  connection: [],
  introspect: ["catalog", "connection"],
  model: ["catalog"],
  normalize: ["catalog", "model"],
  inspect: ["catalog", "model", "normalize"],
  render: ["model"],
  targets: ["catalog", "model", "render"],
  sync: [],
  identity: ["catalog", "model", "normalize", "render", "sync"],
  config: ["catalog", "model", "normalize", "targets"],
  api: [
    "catalog",
    "config",
    "identity",
    "inspect",
    "introspect",
    "model",
    "normalize",
    "render",
    "sync",
    "targets",
  ],
  cli: ["api"],
};

const ownersOfPackages = [
  { group: ["pg", "mysql2", "mysql2/*", "tedious", "better-sqlite3"], owners: ["introspect"] },
  { group: ["typeorm", "sequelize", "@mikro-orm/*"], owners: [] },
  { group: ["ts-morph"], owners: ["render", "targets", "sync", "identity"] },
  { group: ["node:fs", "node:fs/*"], owners: ["files", "connection", "introspect", "sync", "config", "api"] },
];

function importRules(folder, allowed) {
  const forbidden = Object.keys(mayImport).filter(
    (other) => other !== folder && !allowed.includes(other) && !foundations.includes(other),
  );
  const patterns = [
    {
      regex: `^(\\.\\./)+(${forbidden.join("|")})/`,
      message: `src/${folder} may not depend on that stage. See CONTRIBUTING.md.`,
    },
    ...ownersOfPackages
      .filter(({ owners }) => !owners.includes(folder))
      .map(({ group }) => ({
        regex: `^(${group.map((name) => name.replace("*", ".*")).join("|")})$`,
        message: `src/${folder} may not use this package.`,
      })),
  ];
  return { files: [`src/${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export default defineConfig(
  globalIgnores([
    "**/dist",
    ".tmp",
    "**/node_modules",
    "examples/**/generated",
    "fixtures/release-*",
    "test/runtimes/programs",
  ]),
  js.configs.recommended,
  typescript.configs.strict,
  { languageOptions: { globals: { process: "readonly" } } },
  {
    files: ["src/**", "support/**", "explorer/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/consistent-type-imports": "error",
    },
  },
  { files: ["test/**", "bench/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  {
    files: ["examples/nestjs/**"],
    rules: { "@typescript-eslint/no-extraneous-class": ["error", { allowWithDecorator: true }] },
  },
  Object.entries(mayImport).map(([folder, allowed]) => importRules(folder, allowed)),
);
