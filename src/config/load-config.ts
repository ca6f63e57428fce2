import { extname } from "node:path";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { mebibyte, readTextFile } from "../files/read-text-file.js";
import type { Config, TemplateHelper } from "./config.js";
import { configSchema, helpersSchema } from "./config-schema.js";
import { validate } from "./validate.js";

const maxBytes = 16 * mebibyte;

async function load(path: string, what: string): Promise<unknown> {
  const extension = extname(path).toLowerCase();
  if (!/^\.([cm]?[jt]s|jsonc?)$/.test(extension)) {
    throw new TablewrightError(`The ${what} ${path} is not a .ts, .js, .mjs or .json file.`);
  }
  const text = readTextFile(path, { what, maxBytes });
  if (extension.startsWith(".json")) return (await import("./parse-json.js")).parseJson(text, path);
  return (await import("./evaluate-module.js")).evaluateModule(text, path);
}

export async function loadConfig(path: string): Promise<Config> {
  const config = await load(path, "config file");
  validate(configSchema, config, `config file ${path}`);
  return config as Config;
}

export async function loadHelpers(path: string): Promise<Record<string, TemplateHelper>> {
  const helpers = { ...((await load(path, "helpers module")) as object) };
  validate(helpersSchema, helpers, `helpers module ${path}`);
  return helpers;
}
