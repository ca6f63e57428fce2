import type { Entity } from "../../model/entity.js";
import { specifierOf } from "../../render/imports.js";
import { call, code, literal, type Code, type Options, type Value } from "../../render/literal.js";
import type { ClassStructure, SourceModule, Statement } from "../../render/source-module.js";
import { ModuleBuilder } from "../shared/module-builder.js";
import { exportedConstant } from "../shared/statements.js";
import type { MappingContext } from "./context.js";
import type { TableMapping } from "./describe-table.js";
import type { OrmProfile } from "./dialects/dialect.js";
import { supportSpecifier, supportValue } from "./members.js";
import type { MappingOf } from "./modules.js";
import type { Plan, Step } from "./plan.js";

export const generatedSourceFile = "generated-data-source";

/** The options of a data source that the mapping depends on. */
function mappingOptions({ database, timeZone }: OrmProfile, { steps }: Plan): Options {
  // Without that correction, the transformers of the columns see to the zone.
  if (timeZone === "UTC" && steps.some(({ name }) => name === "sqlServerValues"))
    return { options: { useUTC: true } };
  // With `mysql`, TypeORM misreads every default. The driver would parse text that only the wire marks as JSON.
  return database.product === "MariaDB" ? { type: "mariadb", extra: { jsonStrings: true } } : {};
}

function constant(name: string, type: string, value: Value, docs: string): Statement {
  const initializer = literal(value, `const ${name}: ${type} = `.length);
  return { constant: { name, type, initializer, isExported: false, docs: [docs] } };
}

function subclass(module: ModuleBuilder, hasOptions: boolean): ClassStructure {
  const correct = supportValue({ file: "correct", name: "correct" }, module).text;
  const takesOptions = (): NonNullable<ClassStructure["ctors"]>[number] => ({
    parameters: [{ name: "options", type: module.imports.type("DataSourceOptions", "typeorm") }],
    statements: `super(${supportValue({ file: "options", name: "withOptions" }, module).text}(options, mappingOptions));`,
  });
  return {
    name: "GeneratedDataSource",
    isExported: true,
    docs: [
      "A `DataSource` that keeps to the mapping where TypeORM would not. It changes only its own instance.",
    ],
    extends: module.imports.value("DataSource", "typeorm"),
    ctors: hasOptions ? [takesOptions()] : [],
    methods: [
      {
        name: "buildMetadatas",
        scope: "protected" as NonNullable<ClassStructure["methods"]>[number]["scope"],
        hasOverrideKeyword: true,
        isAsync: true,
        returnType: "Promise<void>",
        statements: ["await super.buildMetadatas();", `${correct}(this, corrections, correctedEntities);`],
      },
    ],
  };
}

/** `generated-data-source.ts`: the subclass of `DataSource`, with what it corrects. */
export function generatedSourceModule(
  tables: readonly TableMapping[],
  plan: Plan,
  mappingOf: MappingOf,
  { index, orm }: MappingContext,
): SourceModule {
  const module = new ModuleBuilder(index, generatedSourceFile);
  function imported(entity: Entity): Code {
    const { name, fileName } = mappingOf(entity);
    const local = /^(Correction|CorrectedEntity|DataSourceOptions)$/.test(name) ? `${name}_` : name;
    module.imports.value(local === name ? name : `${name} as ${local}`, specifierOf(fileName));
    return code(local);
  }
  function correction(step: Step): Code {
    const value = supportValue(step, module);
    if (!step.only) return value;
    return call(
      supportValue({ file: "correct", name: "onlyFor" }, module).text,
      step.only.map(imported),
      value,
    );
  }
  const entries = tables
    .flatMap(({ classes }) => classes)
    .flatMap(({ entity, corrections }) =>
      corrections ? [{ entity: imported(entity), ...corrections }] : [],
    );
  const options = mappingOptions(orm, plan);
  const listOf = (type: string): string => `${module.imports.type(type, supportSpecifier("correct"))}[]`;
  return module.finish("support", [
    exportedConstant("mappingOptions", options, [
      "The options that the mapping depends on. The class below sets them.",
    ]),
    constant(
      "corrections",
      listOf("Correction"),
      plan.steps.map(correction),
      "Each says, where it is declared, what TypeORM would do otherwise.",
    ),
    constant("correctedEntities", listOf("CorrectedEntity"), entries, "What TypeORM has no option for."),
    { class: subclass(module, Object.keys(options).length > 0) },
  ]);
}

/** `data-source.ts` is written once, so `index.ts` has the name whether or not there is a subclass. */
export function generatedSourceExport(hasSubclass: boolean): Statement {
  const [name, from] = hasSubclass
    ? ["GeneratedDataSource", specifierOf(generatedSourceFile)]
    : ["DataSource as GeneratedDataSource", "typeorm"];
  return { text: `export { ${name} } from "${from}";` };
}
