import type { Dialect } from "../../schemas.js";

type Step = (count: number) => Promise<readonly object[]>;

/** What is measured. Each step returns the objects that it read or wrote. */
export interface Work {
  load: Step;
  /** Authors, each with its 50 posts. */
  join: Step;
  insert: Step;
  insertUuid: Step;
  /** Loads posts, changes one cell of each and saves them. */
  update: Step;
  /** One query by key after another. */
  lookup: Step;
  /** Folders, each with three lists of ten. */
  lists?: Step;
  times: Step;
}

/** One ORM's way to do the work, with the exports of the hand-written entities or of the generated ones. */
export type Program<Entities> = (entities: Entities, onStatement: () => void) => Promise<Work>;

export interface Request {
  work: keyof Work;
  count: number;
}

export interface Sample {
  milliseconds: number;
  mebibytes: number;
  statements: number;
}

export const url = process.env.DATABASE_URL ?? "";
export const dialect = url.slice(0, url.indexOf(":")) as Dialect;

export const range = (count: number) => Array.from({ length: count }, (_, index) => index + 1);

export async function inTurn(count: number, step: (id: number) => Promise<object>) {
  const results = [];
  for (const id of range(count)) results.push(await step(id));
  return results;
}

function heapInUse() {
  globalThis.gc!();
  return process.memoryUsage().heapUsed;
}

/** The whole of a child process: it measures each step that its parent asks for. */
export async function serve<Entities>(program: Program<Entities>, entities: Entities) {
  let statements = 0;
  const steps = await program(entities, () => statements++);

  async function measure({ work, count }: Request): Promise<Sample> {
    statements = 0;
    const heap = heapInUse();
    const started = process.cpuUsage();
    const objects = await steps[work]!(count);
    const { user, system } = process.cpuUsage(started);
    const mebibytes = (heapInUse() - heap) / 2 ** 20;
    const keys = new Set(objects.map((object) => Reflect.get(object, "id") ?? undefined));
    keys.delete(undefined);
    if (keys.size !== count)
      throw new Error(`${work} gave ${keys.size} objects with keys, and not ${count}.`);
    return { milliseconds: (user + system) / 1000, mebibytes, statements };
  }

  process.on("message", async (request: Request) => process.send!(await measure(request)));
  process.on("disconnect", () => process.exit());
  process.send!("ready");
}
