/** A full run adds the slow tests, and more of the combinations of ORM, version, style and engine. */
export const isFullRun = Boolean(process.env.TABLEWRIGHT_TEST_ALL);

/** Leaves no entity of a large schema out of the laws of rows, which takes too long for CI. */
export const checksEveryEntity = Boolean(process.env.TABLEWRIGHT_TEST_EVERY_ENTITY);

/** The file for the figures of the docs. */
export const resultsFile = process.env.TABLEWRIGHT_RESULTS;
