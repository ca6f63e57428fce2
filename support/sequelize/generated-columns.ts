/** The setter of a column that the database computes, which keeps it out of every statement. */
export function ignoreWrite(): void {}
