import { canBeNull, isFilledByDatabase } from "../../../catalog/column.js";
import { sortedBy } from "../../../collections/order.js";
import { isCollection, referencesOf, type Navigation } from "../../../model/navigation.js";
import type { TemplateEntity, TemplateModel, TemplateProperty } from "../../../render/templates/context.js";
import { keyFilling } from "../key-filling.js";
import type { Access, ClassMembers } from "./class-members.js";
import { valueRules, type ListType, type ValueRules } from "./value-rules.js";

/** A property as a row shows it, or as an insert takes it. */
export interface Field extends ValueRules, ListType {
  readonly name: string;
  readonly property: TemplateProperty;
  /** Its TypeScript type, with null. */
  readonly type: string;
  readonly input: boolean;
  readonly optional: boolean;
  readonly nullable: boolean;
}

export interface RelatedField {
  readonly name: string;
  readonly target: TemplateEntity;
  readonly many: boolean;
  readonly nullable: boolean;
}

/** With those that the entity inherits. */
export interface EntityFields {
  readonly row: readonly Field[];
  readonly navigations: readonly RelatedField[];
  /** The entities that `navigations` lead to, each once. */
  readonly targets: readonly TemplateEntity[];
  readonly writable: boolean;
  readonly insert: readonly Field[];
  /** The names in `insert` that an update may not change. */
  readonly fixed: readonly string[];
  /** The names in `insert` that the class has only a getter for. */
  readonly unassignable: readonly string[];
}

function isInForeignKey(entity: TemplateEntity, { column, name }: TemplateProperty): boolean {
  return (
    entity.table.foreignKeys.some(({ columns }) => columns.includes(column.name)) ||
    referencesOf(entity).some(({ columns }) => columns.some(({ property }) => property === name))
  );
}

/** Whether the server or the ORM gives the value, so that a caller has no say in it. */
function isFilledForCaller(entity: TemplateEntity, property: TemplateProperty): boolean {
  const { table, key, inheritance } = entity;
  const { column, name, role, primary } = property;
  if (role !== undefined || column.generated || column.identity === "always") return true;
  if (inheritance?.strategy === "table-per-hierarchy" && inheritance.discriminator === name)
    return inheritance.value !== undefined;
  if (isInForeignKey(entity, property)) return false;
  const filling = primary ? keyFilling(table, column) : undefined;
  return (
    column.identity !== undefined || filling === "sequence" || (filling === "default" && key.length === 1)
  );
}

function mayBeLeftOut(entity: TemplateEntity, property: TemplateProperty): boolean {
  if (!property.primary) return isFilledByDatabase(property.column);
  const filling = keyFilling(entity.table, property.column);
  // A shared key comes from the other row, although SQLite would number it, or the table has a trigger.
  if (filling === "identity" || filling === "trigger") return !isInForeignKey(entity, property);
  return filling !== undefined;
}

/** Works out the fields of entities, for templates that validate or document them. */
export class FieldReader {
  readonly #entities: ReadonlyMap<string, TemplateEntity>;

  constructor(
    readonly model: TemplateModel,
    readonly members: ClassMembers,
  ) {
    this.#entities = new Map(model.entities.map((entity) => [entity.name, entity]));
  }

  fieldsOf(own: TemplateEntity): EntityFields {
    const line = this.#lineOf(own);
    const properties = line.flatMap((one) => one.properties);
    const entity = { ...own, properties, navigations: line.flatMap((one) => one.navigations) };
    const classNames = line.toReversed().flatMap(({ name, baseClass }) => [name, baseClass]);
    const accessTo = ({ name }: { name: string }): Access | undefined =>
      this.members.accessTo(name, classNames);

    const declared = properties.filter(accessTo);
    const writable =
      !own.readOnly && [...declared, ...referencesOf(entity)].some((one) => accessTo(one) === "writable");
    const insert = declared
      .filter(
        (property) => writable && accessTo(property) !== "readonly" && !isFilledForCaller(entity, property),
      )
      .map((property) => this.#inputField(entity, property, accessTo));
    const discriminator =
      own.inheritance?.strategy === "table-per-hierarchy" && own.inheritance.discriminator;
    const navigations = entity.navigations.filter(accessTo).flatMap((one) => this.#related(one));
    return {
      row: declared.filter(({ hidden }) => !hidden).map((property) => this.#rowField(property)),
      navigations,
      targets: sortedBy(new Set(navigations.map(({ target }) => target)), ({ fileStem }) => fileStem),
      writable,
      insert,
      fixed: insert.flatMap(({ name, property }) => (property.primary || name === discriminator ? name : [])),
      unassignable: insert.flatMap((field) => (accessTo(field) === "getter" ? field.name : [])),
    };
  }

  /** The classes that share the entity's table and that it extends, from the root down to itself. */
  #lineOf(entity: TemplateEntity): TemplateEntity[] {
    const { strategy, parent = "" } = entity.inheritance ?? {};
    const above = strategy === "table-per-hierarchy" ? this.#entities.get(parent) : undefined;
    return above ? [...this.#lineOf(above), entity] : [entity];
  }

  /** Stored rows may predate or escape the limits of their columns, as SQLite's do. */
  #rowField(property: TemplateProperty): Field {
    const { name, type, valueType, nullable } = property;
    const rules = valueRules(property, valueType, this.model.database.engine);
    const noLimits = { maxLength: undefined, pattern: undefined, range: undefined };
    return { ...rules, ...noLimits, name, property, type, nullable, input: false, optional: false };
  }

  #inputField(
    entity: TemplateEntity,
    property: TemplateProperty,
    accessTo: (member: { name: string }) => Access | undefined,
  ): Field {
    const { column, primary } = property;
    // MikroORM writes a foreign key through its navigation, which takes the key of the target.
    const reference = referencesOf(entity).find(
      (navigation) =>
        accessTo(property) === "getter" &&
        accessTo(navigation) === "writable" &&
        navigation.columns.length === 1 &&
        navigation.columns[0]?.property === property.name &&
        this.#entities.get(navigation.target)?.key.join() === navigation.columns[0].targetProperty,
    );
    // Where a big integer is read as either, only the string holds every value.
    const valueType = property.valueType === "number | string" ? "string" : property.valueType;
    const nullable = property.nullable && canBeNull(column) && !primary;
    return {
      ...valueRules(property, valueType, this.model.database.engine),
      name: reference?.name ?? property.name,
      property,
      type: nullable && valueType !== "unknown" ? `${valueType} | null` : valueType,
      input: true,
      optional: mayBeLeftOut(entity, property),
      nullable,
    };
  }

  #related(navigation: Navigation): RelatedField[] {
    const target = this.#entities.get(navigation.target);
    const many = isCollection(navigation);
    const nullable = !many && navigation.kind !== "many-to-many" && !navigation.required;
    return target ? [{ name: navigation.name, target, many, nullable }] : [];
  }
}
