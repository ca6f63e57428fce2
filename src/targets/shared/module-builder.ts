import type { Property } from "../../model/entity.js";
import { Imports, specifierOf } from "../../render/imports.js";
import type { Frame, SourceModule, Statement } from "../../render/source-module.js";
import type { ModelIndex } from "./model-index.js";
import { declaredValueType, withNull } from "./value-type.js";

export const enumsFile = "enums";

/** One file in the making. Each method that names something in another file also imports it. */
export class ModuleBuilder {
  readonly imports: Imports;

  constructor(
    readonly index: ModelIndex,
    readonly fileName: string,
  ) {
    this.imports = new Imports(specifierOf(fileName));
  }

  classValue(name: string): string {
    return this.imports.value(name, specifierOf(this.index.fileOf(name)));
  }

  classType(name: string): string {
    return this.imports.type(name, specifierOf(this.index.fileOf(name)));
  }

  /** The constant that lists an enum's values. It is a readonly tuple. */
  enumValues(name: string): string {
    return this.imports.value(this.index.enum(name).valuesName, specifierOf(enumsFile));
  }

  /** The type to declare a property with, given what the ORM returns for its column. */
  propertyType(property: Property, valueType: string): string {
    const type = declaredValueType(property, valueType);
    const enumName = property.enum ?? property.lookupEnum;
    if (property.typeOverride) {
      for (const { name, from } of property.typeOverride.imports) this.imports.type(name, from);
    } else if (enumName !== undefined && type !== valueType) {
      this.imports.type(enumName, specifierOf(enumsFile));
    }
    return withNull(property, type);
  }

  finish(frame: Frame, statements: readonly Statement[], entity?: string): SourceModule {
    return { fileName: this.fileName, frame, entity, imports: this.imports.list(), statements };
  }
}
