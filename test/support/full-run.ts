/** A full run adds the slow tests, and more of the combinations of ORM, version, style and engine. */
export const isFullRun = Boolean(process.env.TABLEWRIGHT_TEST_ALL);

/** Every case in a full run. A plain run takes those at these positions, or else the first. */
export function casesOfRun<Case>(cases: readonly Case[], ...quick: number[]): Case[] {
  return cases.filter((_, at) => isFullRun || (quick.length > 0 ? quick.includes(at) : at === 0));
}

/** Leaves no server, no entity of a large schema and no row of a large table out of the laws. That is too slow for CI. */
export const isExhaustive = Boolean(process.env.TABLEWRIGHT_TEST_EXHAUSTIVE);

/** The file for the figures of the docs. */
export const resultsFile = process.env.TABLEWRIGHT_RESULTS;

/** Adds what the laws meet to the records in test/conformance/expected, in place of comparing it with them. */
export const isRecording = Boolean(process.env.TABLEWRIGHT_TEST_RECORD);
