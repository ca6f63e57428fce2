import type { BaseClass, Entity, Property } from "../../model/entity.js";
import type { EnumDefinition, Model } from "../../model/model.js";
import type { Navigation } from "../../model/navigation.js";

export interface TemplateProperty extends Property {
  /** The TypeScript type of a value that is not null, with its enum or override: `OrderState`. */
  readonly valueType: string;
  /** The same, with `| null` where the column allows it. */
  readonly type: string;
  /** What the ORM returns, whatever the enum or override: `string`. */
  readonly runtimeType: string;
  /** The enum that `enum` or `lookupEnum` names. */
  readonly enumDefinition?: EnumDefinition;
}

export interface TemplateEntity extends Entity {
  readonly properties: readonly TemplateProperty[];
  /** `fileName` without `naming.fileSuffix`: `customer` of `customer.entity`. */
  readonly fileStem: string;
  /** True for an abstract base class, whose `table` is that of the first entity that extends it. */
  readonly abstract: boolean;
}

export interface TemplateModel extends Model {
  readonly entities: readonly TemplateEntity[];
  readonly baseClasses: readonly (BaseClass & TemplateEntity)[];
}

/** What a template sees. */
export interface TemplateContext {
  readonly model: TemplateModel;
  readonly target: string;
  readonly style: string;
  /** The path of the file being written, from the output folder. */
  readonly file: string;
  /** The way from that file back to the output folder, for imports: `.` or `..`. */
  readonly root: string;
  /** The ending of relative imports in this folder: `.js`, `.ts` or nothing. */
  readonly importExtension: string;
  /** In the slots, in `entity.hbs` and `mapping.hbs`, and in new files per entity. */
  readonly entity?: TemplateEntity;
  /** In `property-decorators.hbs`. */
  readonly property?: TemplateProperty;
  /** In `navigation-decorators.hbs`. */
  readonly navigation?: Navigation;
  /** In the templates of whole files: what ts-morph printed. */
  readonly code?: string;
}

export type PropertyTypes = Pick<TemplateProperty, "valueType" | "type" | "runtimeType">;

/** The model with the target's types added. */
export function templateModel(
  model: Model,
  typesOf: (property: Property) => PropertyTypes,
  fileSuffix = "",
): TemplateModel {
  const enums = new Map<string | undefined, EnumDefinition>(
    model.enums.map((definition) => [definition.name, definition]),
  );
  const stemOf = ({ fileName }: Entity | BaseClass): string =>
    fileName.endsWith(fileSuffix) ? fileName.slice(0, fileName.length - fileSuffix.length) : fileName;
  const typed = (properties: readonly Property[]): TemplateProperty[] =>
    properties.map((property) => {
      const enumDefinition = enums.get(property.enum ?? property.lookupEnum);
      return { ...property, ...typesOf(property), ...(enumDefinition && { enumDefinition }) };
    });
  const entities = model.entities.map((entity) => ({
    ...entity,
    properties: typed(entity.properties),
    fileStem: stemOf(entity),
    abstract: false,
  }));
  const baseClasses = model.baseClasses.flatMap((base) => {
    const first = entities.find(({ name }) => name === base.entities[0]);
    if (!first) return [];
    const { tableId, table, key, keySource, readOnly } = first;
    const own = { properties: typed(base.properties), navigations: [], accessors: [], abstract: true };
    return [{ ...base, fileStem: stemOf(base), tableId, table, key, keySource, readOnly, ...own }];
  });
  return { ...model, entities, baseClasses };
}
