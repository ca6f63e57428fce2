import type { ValueTransformer } from "typeorm";

/** For a time of creation or update with no default, where TypeORM would leave it to one. */
export const nowIfOmitted: ValueTransformer = {
  from: (value) => value,
  to: (value) => (value === undefined ? new Date() : value),
};
