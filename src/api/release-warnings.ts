import { warning, type Warning } from "../diagnostics/warning.js";
import { releases, type ReleaseRange } from "../targets/releases.js";
import type { ChosenTarget } from "./choose-target.js";

function numbersOf(version: string): number[] {
  return version.split(".", 3).map((part) => parseInt(part));
}

/** By the numbers that both have, so that the line `6` is neither before nor after `6.6.3`. */
function compare(left: string, right: string): number {
  const others = numbersOf(right);
  const differences = numbersOf(left).map((number, at) => number - (others[at] ?? number));
  return differences.find((difference) => difference !== 0) ?? 0;
}

function isWithin(version: string, { oldest, newest }: ReleaseRange): boolean {
  return compare(version, oldest) >= 0 && compare(version, newest.replace(/\.\d+$/, "")) <= 0;
}

/** The installed release is what will run, so it is the one to check. The config's `version` stands in for it. */
export function releaseWarnings({ name, packageName, version, installed }: ChosenTarget): Warning[] {
  const known = releases[name];
  if (known === undefined || version === undefined) return [];
  const { title, ranges, dangers = [] } = known;
  const rangeOf = (one: string): ReleaseRange | undefined =>
    ranges.find(({ line }) => compare(one, line) === 0);
  const nearest = rangeOf(version) ?? ranges.find(({ line }) => compare(version, line) < 0) ?? ranges.at(-1);
  const install = `Install ${packageName}@${nearest?.newest}`;
  const checked = installed ?? version;
  const danger = dangers.find(
    ({ from, before }) => compare(checked, from) >= 0 && compare(checked, before) < 0,
  );
  const drops = danger ? ` Its schema diff would drop ${danger.drops}.` : "";
  const report = (message: string): Warning[] => [warning("orm-release", packageName, message)];

  if (installed !== undefined && rangeOf(version) !== rangeOf(installed)) {
    const mismatch = `The config asks for ${title} ${version}, but ${installed} is installed.`;
    return report(
      `${mismatch}${drops} ${rangeOf(version) ? `${install}, or correct` : "Correct"} the config.`,
    );
  }
  if (!danger && ranges.some((range) => isWithin(checked, range))) return [];
  return report(`${title} ${checked} is not among the supported releases.${drops} ${install}.`);
}
