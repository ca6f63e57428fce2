import type { Target } from "./target.js";

/** Each target by name, loaded when it is asked for. */
export const targets = {
  typeorm: async () => (await import("./typeorm/target.js")).typeorm,
  "mikro-orm": async () => (await import("./mikro-orm/target.js")).mikroOrm,
  sequelize: async () => (await import("./sequelize/target.js")).sequelize,
  none: async () => (await import("./none/target.js")).none,
} satisfies Record<string, () => Promise<Target>>;

export type TargetName = keyof typeof targets;

export const targetNames = Object.keys(targets) as [TargetName, ...TargetName[]];
