import type { Property } from "../../model/entity.js";
import type { ModelIndex } from "../shared/model-index.js";
import { constantAs } from "./default-value.js";
import { typeOf } from "./types/type-of.js";

/** A discriminator or a condition's value from the config, as the property holds it. */
export function constantFor(
  property: Property | undefined,
  value: string | number,
  index: ModelIndex,
): string | number | boolean {
  if (!property) return value;
  return constantAs(typeOf(property, index.model.database.engine).valueType, String(value)) ?? value;
}
