import { fork } from "node:child_process";
import { once } from "node:events";
import type { Row } from "../support/databases.js";
import { tsxLoader } from "../support/paths.js";
import type { FindOptions, Instance, Orm } from "./adapter.js";
import type { ModuleSystem, Project } from "./project.js";

/** A zone away from UTC, with summer time, shows dates that shift on their way through. */
export const childTimeZone = "America/New_York";

export interface Runtime {
  moduleSystem: ModuleSystem;
  /** `tsc` runs what is in `dist`, and `tsx` the source. */
  runner: "tsc" | "tsx";
  /** With a data source of the user's own, in place of the generated one. */
  isPlain?: boolean;
}

/** The ORM in its child process. */
export interface Session extends Omit<Orm, "find" | "save" | "insert"> {
  find(entity: string, options?: FindOptions): Promise<Instance[]>;
  save(graph: Instance): Promise<Instance>;
  insert(entity: string, rows: Row[]): Promise<Instance[]>;
  /** Runs a function in the child, with what the adapter's `open` returned. It is sent as text. */
  run<Own extends Orm, Args extends unknown[]>(
    work: (orm: Own, ...args: Args) => unknown,
    ...args: Args
  ): Promise<unknown>;
}

/** A method's text is no expression until it has the word `function`. */
const sourceOf = (work: object) => String(work).replace(/^async (?!function)(?=\w+\()/, "async function ");

/** Loads a configured project through its generated data source. The caller closes it. */
export async function openSession(
  { adapter, folder, url, model }: Project,
  runtime: Runtime,
): Promise<Session> {
  const child = fork("child.mjs", [runtime.moduleSystem, runtime.runner === "tsx" ? "src" : "dist"], {
    cwd: folder,
    execPath: adapter.node,
    execArgv: runtime.runner === "tsx" ? ["--import", tsxLoader] : [],
    env: { DATABASE_URL: url, TZ: childTimeZone, NODE_COMPILE_CACHE: `${folder}/../compile-cache` },
    serialization: "advanced",
    silent: true,
  });
  let output = "";
  for (const stream of [child.stdout!, child.stderr!]) stream.on("data", (text) => (output += text));
  const closed = once(child, "close").then(() => [{ error: `The child process ended.\n${output}` }]);

  async function reply() {
    const [{ result, error }] = await Promise.race([once(child, "message"), closed]);
    if (error) throw new Error(error);
    return result;
  }
  function send(message: object) {
    child.send(message, () => {});
    return reply();
  }
  async function end() {
    child.kill();
    await closed;
  }
  const remote =
    (method: keyof Orm) =>
    (...args: unknown[]) =>
      send({ method, args });

  try {
    await reply();
    const plain = runtime.isPlain ? { url, product: model.database.product } : undefined;
    await send({ source: sourceOf(adapter.open), args: [plain] });
  } catch (error) {
    await end();
    throw error;
  }
  return {
    navigations: remote("navigations"),
    diff: remote("diff"),
    leftAlone: remote("leftAlone"),
    begin: remote("begin"),
    query: remote("query"),
    find: remote("find"),
    save: remote("save"),
    store: remote("store"),
    change: remote("change"),
    changeAll: remote("changeAll"),
    remove: remote("remove"),
    unlink: remote("unlink"),
    link: remote("link"),
    insert: remote("insert"),
    run: (work, ...args) => send({ source: sourceOf(work), args }),
    close: () => remote("close")().finally(end),
  };
}
