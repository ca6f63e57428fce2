import type { ValueTransformer } from "typeorm";

/** For a key that a trigger may fill where the server cannot return it. Without it, a second save would insert again. */
export function keyMustBeGiven(property: string): ValueTransformer {
  return {
    from: (value) => value,
    to(value) {
      if (value !== undefined) return value;
      throw new Error(
        `The server cannot return the key that it fills in. Set ${property} yourself, or insert the row with SQL ` +
          `(typeorm-unreturned-key).`,
      );
    },
  };
}

/** For a key with no default that a trigger fills. TypeORM would send `DEFAULT`, which is refused before the trigger runs. */
export const nullIfOmitted: ValueTransformer = { from: (value) => value, to: (value) => value ?? null };
