import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { scratchFolder } from "../support/scratch.js";

/** Makes the command do something else in place of a call to `fs` whose arguments match. */
export function sabotage(method: string, path: RegExp, action: string) {
  const preload = `import fs from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    const real = fs.${method};
    fs.${method} = (...args) => {
      if (args.slice(0, 2).some((arg) => ${path}.test(arg))) { ${action} }
      return real(...args);
    };
    syncBuiltinESMExports();`;
  return {
    NODE_OPTIONS: `--import=${pathToFileURL(join(scratchFolder({ "preload.mjs": preload }), "preload.mjs"))}`,
  };
}
