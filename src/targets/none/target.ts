import type { Target } from "../target.js";
import { typeorm } from "../typeorm/target.js";

/** Writes nothing, so that a run has only the files of the user's templates. They see TypeORM's types. */
export const none: Target = {
  ...typeorm,
  reserved: { classes: [], members: [], files: ["index"] },
  buildSelfInstalling: undefined,
  build: () => ({ modules: [], warnings: [] }),
};
