import { fromRoot } from "../test/support/paths.js";
import { start } from "../test/support/cli.js";

export interface Measurement {
  seconds: number;
  mebibytes: number;
  /** Milliseconds by stage, as `--verbose` prints them. */
  stages: Record<string, number>;
}

/** Times a whole Node process, from its start to its exit. */
async function measure(args: string[]): Promise<Measurement> {
  const started = performance.now();
  const preload = ["--require", fromRoot("bench/report-memory.cjs")];
  const { status, stderr } = await start(process.execPath, [...preload, ...args]).finished;
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`${args[0]} failed:\n${stderr.slice(-2000)}`);
  const stages = [...(/^Stages: .*/m.exec(stderr)?.[0] ?? "").matchAll(/(\w+) (\d+) ms/g)];
  return {
    seconds,
    mebibytes: Number(/^Peak: (\d+)/m.exec(stderr)![1]) / 1024,
    stages: Object.fromEntries(stages.map(([, stage, time]) => [stage, Number(time)])),
  };
}

export const measureTablewright = (url: string, out: string) =>
  measure([
    fromRoot("dist/bin/tablewright.cjs"),
    "generate",
    url,
    "--out",
    out,
    "--timeout",
    "600",
    "--verbose",
  ]);

export const measureLibrary = (url: string, out: string) => measure([fromRoot("bench/library.js"), url, out]);

export const measureMikroOrm = (url: string, out: string) =>
  measure([fromRoot("bench/mikro-orm-generator.js"), url, out]);

export function median(values: number[]) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)]! + sorted[Math.floor(sorted.length / 2)]!) / 2;
}
