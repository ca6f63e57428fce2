import { mikroOrm6, mikroOrm7 } from "../conformance/mikro-orm/adapter.js";
import { node22, runtime } from "../support/runtimes.js";

/** The release that has the commands. Node 22 runs the TypeScript of a migration as it is. */
export const mikro6 = {
  ...mikroOrm6,
  node: node22,
  packages: { "@mikro-orm": runtime("mikro-orm-6", "@mikro-orm") },
};

export const mikro7 = mikroOrm7;
