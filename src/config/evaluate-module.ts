import { fileURLToPath } from "node:url";
import { createJiti } from "jiti";
import { messageOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";

/** Runs a TypeScript or JavaScript module of the user's, and gives its default export or else all its exports. */
export async function evaluateModule(text: string, path: string): Promise<unknown> {
  const jiti = createJiti(path, {
    // Its cache would write a copy of the file, with any password in it.
    fsCache: false,
    moduleCache: false,
    interopDefault: false,
    // Under npx the package is not installed in the user's project.
    alias: { tablewright: fileURLToPath(new URL("../index.js", import.meta.url)) },
  });
  try {
    const exports: unknown = await jiti.evalModule(text, {
      filename: path,
      async: true,
      forceTranspile: true,
    });
    return await (typeof exports === "object" && exports && "default" in exports ? exports.default : exports);
  } catch (cause) {
    const message = messageOf(cause).replace(/\s+/g, " ");
    const problem = message.includes("Maximum call stack size")
      ? "it is nested too deeply, or a function in it calls itself without end."
      : message;
    throw new TablewrightError(`Cannot load ${path}: ${problem}`, {
      hint: "Mend the file. --verbose shows where it failed.",
      cause,
    });
  }
}
