import type { Entity, Property } from "../../model/entity.js";
import type { EnumDefinition, Model } from "../../model/model.js";
import type { Navigation } from "../../model/navigation.js";

function byName<Item extends { readonly name: string }>(items: readonly Item[]): Map<string, Item> {
  return new Map(items.map((item) => [item.name, item]));
}

function required<Item>(item: Item | undefined, description: string): Item {
  if (item === undefined) throw new Error(`The model has no ${description}.`);
  return item;
}

/** Follows the names by which the parts of a model refer to each other, each in constant time. */
export class ModelIndex {
  readonly #entities: Map<string, Entity>;
  readonly #classes: Map<string, { readonly fileName: string }>;
  readonly #enums: Map<string, EnumDefinition>;
  readonly #navigations = new Map<Entity, Map<string, Navigation>>();
  readonly #columns = new Map<Entity, Map<string, Property>>();

  constructor(readonly model: Model) {
    this.#entities = byName(model.entities);
    this.#classes = byName([...model.entities, ...model.baseClasses]);
    this.#enums = byName(model.enums);
  }

  entity(name: string): Entity {
    return required(this.#entities.get(name), `entity ${name}`);
  }

  enum(name: string): EnumDefinition {
    return required(this.#enums.get(name), `enum ${name}`);
  }

  /** The file of an entity or a base class. */
  fileOf(className: string): string {
    return required(this.#classes.get(className), `class ${className}`).fileName;
  }

  /** The entity whose table a table-per-hierarchy subclass shares. */
  tableParent({ inheritance }: Entity): Entity | undefined {
    const parent = inheritance?.strategy === "table-per-hierarchy" ? inheritance.parent : undefined;
    return parent === undefined ? undefined : this.entity(parent);
  }

  /** The entity that has the table's key: itself, or the base of a table-per-hierarchy subclass. */
  rootOf(entity: Entity): Entity {
    return this.tableParent(entity) ?? entity;
  }

  /** One entity for each table. */
  roots(): Entity[] {
    return this.model.entities.filter((entity) => !this.tableParent(entity));
  }

  /** The entity, then the subclasses that share its table. */
  tableFamily(entity: Entity): Entity[] {
    const children =
      entity.inheritance?.strategy === "table-per-hierarchy" ? entity.inheritance.children : [];
    return [entity, ...children.flatMap((child) => this.tableFamily(this.entity(child)))];
  }

  /** A navigation that the entity has or inherits. */
  navigation(entity: Entity, name: string): Navigation {
    let navigations = this.#navigations.get(entity);
    if (!navigations) this.#navigations.set(entity, (navigations = byName(entity.navigations)));
    return navigations.get(name) ?? this.navigation(required(this.tableParent(entity), name), name);
  }

  inverseOf({ target, inverse }: Navigation): Navigation | undefined {
    return inverse === undefined ? undefined : this.navigation(this.entity(target), inverse);
  }

  /** The property, own or inherited, that maps the column. There is none if the config left it out. */
  propertyOfColumn(entity: Entity, column: string): Property | undefined {
    let columns = this.#columns.get(entity);
    if (!columns) {
      columns = new Map(entity.properties.map((property) => [property.column.name, property]));
      this.#columns.set(entity, columns);
    }
    const parent = this.tableParent(entity);
    return columns.get(column) ?? (parent && this.propertyOfColumn(parent, column));
  }
}
