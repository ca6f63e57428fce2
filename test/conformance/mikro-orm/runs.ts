import type { Style } from "../../../src/targets/target.js";
import type { Adapter } from "../adapter.js";
import { isFullRun } from "../../support/full-run.js";
import { adapters, mikroOrm7 } from "./adapter.js";

const runOf = (adapter: Adapter, style: Style) => ({
  adapter,
  style,
  title: adapter.title,
  is7: adapter === mikroOrm7,
});

export type Run = ReturnType<typeof runOf>;

/** Any two neighbours differ in version, and any four in a row are all that there are. */
const rotation = [0, 1, 1, 0].map((style, at) => {
  const adapter = adapters[at % adapters.length]!;
  return runOf(adapter, adapter.styles[style]!);
});

/** Hands out versions and styles in turn: `plain` of them to each caller under `npm test`, and `full` in CI. */
export function takeTurns({ plain, full, start = 0 }: { plain: number; full: number; start?: number }) {
  let next = start;
  const count = isFullRun ? full : plain;
  return () => Array.from({ length: count }, () => rotation[next++ % rotation.length]!);
}
