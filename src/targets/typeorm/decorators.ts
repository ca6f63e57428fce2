import type { Navigation } from "../../model/navigation.js";
import { specifierOf } from "../../render/imports.js";
import { code, type Options, type Value } from "../../render/literal.js";
import type { Decorator } from "../../render/source-module.js";
import type { ModuleBuilder } from "../shared/module-builder.js";
import { decorator } from "../shared/statements.js";
import type { ColumnMapping, Constraints, EntityMapping, IndexMapping, RelationMapping } from "./mapping.js";
import { columnOptions, installedOptions, correctionsFile } from "./members.js";
import type { MappingContext } from "./context.js";
import { modeOf, type ColumnMode } from "./roles.js";

export function typeormDecorator(
  module: ModuleBuilder,
  name: string,
  ...args: readonly (Value | undefined)[]
): Decorator {
  return decorator(module.imports.value(name, "typeorm"), ...args);
}

/** A subclass goes by its name. Importing it could run its `extends` before the base class exists. */
function classReference(name: string, module: ModuleBuilder): Value {
  return module.index.tableParent(module.index.entity(name))
    ? name
    : code(`() => ${module.classValue(name)}`);
}

const modeDecorators: Readonly<Record<ColumnMode, string>> = {
  createDate: "CreateDateColumn",
  updateDate: "UpdateDateColumn",
  deleteDate: "DeleteDateColumn",
  version: "VersionColumn",
};

const generatedKeyOptions = new Set(["type", "name", "unsigned", "comment", "primaryKeyConstraintName"]);

function fitsGeneratedKey(options: Options, type: string): boolean {
  return (
    /^((tiny|small|medium|big)?int|integer|uuid|uniqueidentifier)$/.test(type) &&
    Object.entries(options).every(([key, value]) => value === undefined || generatedKeyOptions.has(key))
  );
}

export function columnDecorator(column: ColumnMapping, module: ModuleBuilder): Decorator {
  const { property, generation, type } = column;
  const options = columnOptions(column, module);
  const mode = modeOf(property);
  const plainName = property.primary ? "PrimaryColumn" : mode ? modeDecorators[mode] : "Column";
  if (!generation) return typeormDecorator(module, plainName, options);
  const isAlways = generation === "identity" && property.column.identity === "always";
  const generatedIdentity = isAlways ? "ALWAYS" : undefined;
  if (!property.primary || !fitsGeneratedKey(options, type.type)) {
    return typeormDecorator(module, plainName, { ...options, generated: generation, generatedIdentity });
  }
  const isUsualType = /^(int|integer|uuid|uniqueidentifier)$/.test(type.type);
  return typeormDecorator(
    module,
    "PrimaryGeneratedColumn",
    generation === "increment" ? undefined : generation,
    {
      ...options,
      type: isUsualType ? undefined : type.type,
      generatedIdentity,
    },
  );
}

const relationNames: Readonly<Record<Navigation["kind"], string>> = {
  "one-to-one": "OneToOne",
  "many-to-one": "ManyToOne",
  "one-to-many": "OneToMany",
  "many-to-many": "ManyToMany",
};

function inverseSide(
  navigation: Navigation,
  target: Value,
  { index, hidden }: MappingContext,
): Value | undefined {
  const inverse = index.inverseOf(navigation);
  if (!inverse) return undefined;
  if (typeof target === "string" || hidden.has(inverse)) return inverse.name;
  // An initial is never a reserved word.
  const parameter = /[a-z]/i.exec(navigation.target)?.[0].toLowerCase() ?? "row";
  return code(`(${parameter}) => ${parameter}.${inverse.name}`);
}

export function relationDecorators(
  relation: RelationMapping,
  module: ModuleBuilder,
  context: MappingContext,
): Decorator[] {
  const { navigation, joinColumns, joinTable } = relation;
  const options = { ...relation.options, ...navigation.options };
  const target = classReference(navigation.target, module);
  const inverse = inverseSide(navigation, target, context);
  const decorators = [typeormDecorator(module, relationNames[navigation.kind], target, inverse, options)];
  if (joinColumns) {
    decorators.push(
      typeormDecorator(module, "JoinColumn", joinColumns.length === 1 ? joinColumns[0] : joinColumns),
    );
  }
  if (joinTable) decorators.push(typeormDecorator(module, "JoinTable", joinTable));
  return decorators;
}

function indexDecorator({ name, columns, options }: IndexMapping, module: ModuleBuilder): Decorator {
  // TypeORM's types allow `synchronize` only on an index that lists no columns.
  const isPlaceholder = columns !== undefined && options.synchronize === false;
  const given = isPlaceholder ? code("{ synchronize: false } as object") : options;
  return typeormDecorator(module, "Index", name, columns, given);
}

function constraintDecorators(constraints: Constraints, module: ModuleBuilder): Decorator[] {
  const { indices, uniques, checks, exclusions, foreignKeys } = constraints;
  return [
    ...indices.map((index) => indexDecorator(index, module)),
    ...uniques.map(({ name, columns, options }) =>
      typeormDecorator(module, "Unique", name, columns, options),
    ),
    ...checks.map(({ name, expression }) => typeormDecorator(module, "Check", name, expression)),
    ...exclusions.map(({ name, expression }) => typeormDecorator(module, "Exclusion", name, expression)),
    ...foreignKeys.map(({ target, columns, targetColumns, options }) =>
      typeormDecorator(module, "ForeignKey", classReference(target, module), columns, targetColumns, options),
    ),
  ];
}

export function classDecorators(mapping: EntityMapping, module: ModuleBuilder): Decorator[] {
  const { entity, kind, location, comment, inheritance, discriminatorValue } = mapping;
  const decorators = [
    kind === "subclass"
      ? typeormDecorator(module, "ChildEntity", discriminatorValue)
      : typeormDecorator(module, kind === "view" ? "ViewEntity" : "Entity", entity.table.name, {
          ...location,
          comment,
        }),
  ];
  if (inheritance) decorators.push(typeormDecorator(module, "TableInheritance", inheritance));
  if (mapping.installed) {
    const name = module.imports.value("Corrected", specifierOf(correctionsFile));
    decorators.push(decorator(name, installedOptions(mapping, module)));
  }
  return [...decorators, ...constraintDecorators(mapping.constraints, module)];
}
