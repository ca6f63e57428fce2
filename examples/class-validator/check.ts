import { validateSync } from "class-validator";
import { Seed } from "./generated/index.js";

const radish = { growerId: 1, name: "Radish", season: "spring" };

for (const values of [radish, { ...radish, name: "x".repeat(41) }, { ...radish, season: "winter" }]) {
  const errors = validateSync(Object.assign(new Seed(), values));
  console.log(errors.flatMap(({ constraints }) => Object.values(constraints ?? {})).join("; ") || "valid");
}
