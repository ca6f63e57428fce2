import type { CorrectedEntity, Corrections } from "./correct.js";

export const correctedEntities: CorrectedEntity[] = [];

/** Applies the corrections to an entity. */
export function Corrected(corrections: Corrections = {}): ClassDecorator {
  return (entity) => {
    correctedEntities.push({ ...corrections, entity });
  };
}
