import type { Entity } from "../../model/entity.js";
import { describeColumn } from "./describe-column.js";
import { describeConstraints } from "./describe-constraints.js";
import { describeRelation, schemaOption } from "./describe-relation.js";
import { asReturned } from "./join-constants.js";
import type { ColumnMapping, Constraints, EntityMapping } from "./mapping.js";
import { obstacleOf } from "./obstacles.js";
import { gainsDefault } from "./roles.js";
import type { MappingContext } from "./context.js";

/** A table or view with the classes that map it. */
export interface TableMapping {
  readonly root: Entity;
  readonly classes: readonly EntityMapping[];
  /** Why the table is marked `synchronize: false`, if it is. */
  readonly obstacle?: string;
  /** Or else what a plain `DataSource` misreads so that it is marked, and whether `GeneratedDataSource` takes it back. */
  readonly misread?: { readonly part: string; readonly isCorrected: boolean };
}

const noConstraints: Constraints = { indices: [], uniques: [], checks: [], exclusions: [], foreignKeys: [] };

/** TypeORM wants one name on all key columns, and a base class cannot have one for each of its tables. */
function primaryKeyName({ table, keySource, properties }: Entity): string | undefined {
  const isInherited = properties.some(({ primary, inherited }) => primary && inherited);
  return keySource === "primary-key" && !isInherited ? table.primaryKey?.name : undefined;
}

type Hierarchy = Pick<EntityMapping, "inheritance" | "discriminatorValue" | "constraints">;

function describeHierarchy(
  entity: Entity,
  root: Entity,
  constraints: Constraints,
  context: MappingContext,
): Hierarchy {
  const { inheritance } = entity;
  if (inheritance?.strategy !== "table-per-hierarchy") return { constraints };
  const property = root.properties.find(({ name }) => name === inheritance.discriminator);
  if (!property) throw new Error(`${root.name} has no property ${inheritance.discriminator}.`);
  const { value } = inheritance;
  const discriminatorValue = value === undefined ? undefined : asReturned(value, property, context.orm);
  if (entity !== root) return { constraints, discriminatorValue };
  // TypeORM adds an index on the discriminator unless it finds one that lists the name of the column.
  const column = property.column.name;
  const isIndexed = constraints.indices.some(({ columns }) => columns?.length === 1 && columns[0] === column);
  const placeholder = { columns: [column], options: { synchronize: false } };
  const indices = isIndexed ? constraints.indices : [...constraints.indices, placeholder];
  return {
    inheritance: { column: property.name },
    discriminatorValue,
    constraints: { ...constraints, indices },
  };
}

export function describeTable(root: Entity, context: MappingContext): TableMapping {
  const { index, orm } = context;
  const { table, readOnly } = root;
  const { engine } = orm.database;
  const family = index.tableFamily(root);
  const keyName = primaryKeyName(root);
  const columnsByClass = family.map((entity) =>
    entity.properties.map((property) => describeColumn(property, entity, context, keyName)),
  );
  const constraints = readOnly ? undefined : describeConstraints(root, context);
  const obstacle = root.external
    ? "a table that a platform owns"
    : constraints && (obstacleOf(root, columnsByClass.flat(), context) ?? constraints.undeclared[0]);
  const isManaged = !readOnly && obstacle === undefined;
  const location = {
    ...schemaOption(table, orm.database),
    withoutRowid: (table.withoutRowid && !readOnly) || undefined,
    synchronize: isManaged ? undefined : false,
  };

  const classes = family.map((entity, position): EntityMapping => {
    const columns = columnsByClass[position] ?? [];
    const relations = entity.navigations.map((navigation) => describeRelation(navigation, entity, context));
    const unmanaged = isManaged
      ? columns.filter((one) => one.misreading ?? gainsDefault(one.property, orm))
      : [];
    const constants = context.constants.ofEntity.get(entity) ?? [];
    // TypeORM makes every column of a subclass nullable.
    const isCompared = (column: ColumnMapping): boolean =>
      column.needsCorrection || (entity !== root && !column.options.nullable);
    return {
      entity,
      kind: entity !== root ? "subclass" : readOnly ? "view" : "table",
      location: entity === root ? location : {},
      comment: entity === root && isManaged && /^(postgres|mysql)$/.test(engine) ? table.comment : undefined,
      ...describeHierarchy(entity, root, constraints?.byClass.get(entity) ?? noConstraints, context),
      columns,
      constants,
      relations,
      unmanagedColumns: unmanaged.map(({ property }) => property.name),
      needsCorrection:
        (isManaged && engine === "sqlite") ||
        unmanaged.length > 0 ||
        columns.some((column) => context.retyped.has(column.property) || (isManaged && isCompared(column))),
    };
  });
  return { root, classes, obstacle };
}
