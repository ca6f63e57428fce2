/** A full run adds the slow tests, and more of the combinations of ORM, version, style and engine. */
export const isFullRun = Boolean(process.env.TABLEWRIGHT_TEST_ALL);

/** The file for the figures of the docs. A run that records them leaves no entity of a large schema out. */
export const resultsFile = process.env.TABLEWRIGHT_RESULTS;
