import type { Entity, Property } from "../../../model/entity.js";
import type { Options } from "../../../render/literal.js";
import type { PropertyStructure } from "../../../render/source-module.js";
import type { ModuleBuilder } from "../../shared/module-builder.js";
import type { CustomType } from "../types/custom-types.js";

/** A mapped property, in either style. What names another file takes the module that must import it. */
export interface Member {
  readonly name: string;
  readonly kind: "scalar" | "enum" | "m:1" | "1:1" | "1:m" | "m:n";
  /** The model's property, where the member is one. */
  readonly property?: Property;
  readonly customType?: CustomType;
  /** The body of the getter that stands in the place of its declaration. */
  readonly getter?: string[];
  /** The classes that a relation points at. */
  readonly targets?: readonly string[];
  /** Its position in the primary key. */
  readonly keyPosition?: number;
  /** `wrap` goes around a single target. */
  readonly declaration: (module: ModuleBuilder, wrap: (target: string) => string) => PropertyStructure;
  readonly options: (module: ModuleBuilder) => Options;
}

export interface Constraints {
  readonly indexes: readonly Options[];
  readonly uniques: readonly Options[];
  readonly checks: readonly Options[];
}

/** A method that runs before a row is inserted. */
export interface Hook {
  readonly name: string;
  readonly docs: string;
  readonly statements: readonly string[];
}

export interface EntityMapping {
  readonly entity: Entity;
  /** The entity that it extends. */
  readonly parent?: string;
  readonly options: Options;
  /** Those of the key come first and in its order, from which MikroORM takes the order of the key. */
  readonly members: readonly Member[];
  readonly constraints: Constraints;
  readonly hook?: Hook;
  readonly filter?: Options;
}
