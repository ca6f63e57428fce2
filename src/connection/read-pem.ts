import { readFileSync } from "node:fs";
import { resolve } from "node:path";

export function readPem(folder: string, path: string | undefined): string | undefined {
  if (path === undefined) return undefined;
  const text = readFileSync(resolve(folder, path), "utf8");
  if (!text.includes("-----BEGIN ")) throw new Error("A certificate or key file is not in PEM format.");
  return text;
}
