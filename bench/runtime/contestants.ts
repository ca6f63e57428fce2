import { build } from "esbuild";
import { fork } from "node:child_process";
import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { generate } from "../../src/index.js";
import { fromRoot } from "../../test/support/paths.js";
import { scratchFolder } from "../../test/support/scratch.js";
import type { Orm } from "./cases.js";
import type { Request, Sample } from "./programs/program.js";

export const variants = ["hand-written", "needed", "all"] as const;
type Variant = (typeof variants)[number];

/** Bundles the ORM's program with one set of entities, so that the child needs no loader. */
async function bundle(orm: Orm, variant: Variant, url: string) {
  const folder = scratchFolder({ "package.json": '{ "type": "module" }' });
  symlinkSync(fromRoot("node_modules"), join(folder, "node_modules"), "junction");
  const own = (path: string) => JSON.stringify(fromRoot("bench/runtime", path));
  const sources =
    variant === "hand-written"
      ? [own(`hand-written/${orm}.ts`)]
      : ['"./src/index.ts"', '"./src/data-source.ts"'];
  if (variant !== "hand-written") {
    await generate({ source: url, target: orm, safeguards: variant, out: "src", cwd: folder, config: false });
  }
  const contents = `
    import { serve } from ${own("programs/program.ts")};
    import { program } from ${own(`programs/${orm}.ts`)};
    ${sources.map((source, at) => `import * as part${at} from ${source};`).join("\n")}
    await serve(program, { ${sources.map((_, at) => `...part${at}`)} });`;
  const outfile = join(folder, "child.js");
  await build({
    stdin: { contents, resolveDir: folder },
    outfile,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    target: "es2022",
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true, useDefineForClassFields: false } },
  });
  return outfile;
}

/** A process that has the ORM connected, with one set of entities. */
export async function startContestant(orm: Orm, variant: Variant, url: string) {
  const child = fork(await bundle(orm, variant, url), {
    execArgv: ["--expose-gc", "--max-old-space-size=6144"],
    env: { ...process.env, DATABASE_URL: url },
  });
  const exited = once(child, "exit");
  async function reply() {
    const failure = exited.then(() => Promise.reject(new Error(`${orm} (${variant}) failed.`)));
    return (await Promise.race([once(child, "message"), failure]))[0];
  }
  await reply();
  return {
    measure(request: Request): Promise<Sample> {
      child.send(request);
      return reply();
    },
    async stop() {
      if (child.connected) child.disconnect();
      await exited;
    },
  };
}
