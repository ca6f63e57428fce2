import { messageOf } from "../diagnostics/message-of.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";

/** Runs a hook of the user's, so that its failure reads as theirs to mend. */
export async function callHook<Result>(name: string, run: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await run();
  } catch (cause) {
    throw new TablewrightError(`The config's ${name} failed: ${messageOf(cause)}`, {
      hint: "Mend the hook. --verbose shows where it failed.",
      cause,
    });
  }
}
