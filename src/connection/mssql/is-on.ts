import { choose } from "../choose.js";
import { simplify, type Setting } from "../settings.js";

export function isOn(setting: Setting, keyword: string, ...synonyms: string[]): boolean {
  const value = setting(simplify(keyword), ...synonyms) ?? "false";
  return choose(keyword, value, { true: ["yes", "1", "sspi"], false: ["no", "0"] }) === "true";
}
