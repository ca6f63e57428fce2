import type { Entity } from "../../model/entity.js";
import { specifierOf, type Import } from "../../render/imports.js";
import { call, code, literal, type Options, type Value } from "../../render/literal.js";
import type { ClassStructure, SourceModule, Statement } from "../../render/source-module.js";
import type { Export } from "../shared/index-module.js";
import { ModuleBuilder } from "../shared/module-builder.js";
import { exportedConstant } from "../shared/statements.js";
import type { CorrectedModel } from "./corrections/correct-tables.js";
import type { OrmProfile } from "./dialects/dialect.js";
import { correctionOptions, correctionsFile, supportSpecifier, supportValue } from "./members.js";
import type { MappingContext } from "./context.js";

export const generatedSourceFile = "generated-data-source";

/** The options of a data source that the mapping depends on. */
function mappingOptions({ database, timeZone }: OrmProfile): Options {
  if (database.engine === "mssql") return timeZone === "UTC" ? { options: { useUTC: true } } : {};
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
function generatedSourceModule(
  { mappings, steps }: CorrectedModel,
  mappingOf: (entity: Entity) => Export,
  { index, orm }: MappingContext,
): SourceModule {
  const module = new ModuleBuilder(index, generatedSourceFile);
  const entries = mappings.flatMap((mapping) => {
    const options = correctionOptions(mapping, module);
    if (!mapping.needsCorrection && Object.values(options).every((value) => value === undefined)) return [];
    const { name, fileName } = mappingOf(mapping.entity);
    const local = /^(Correction|CorrectedEntity|DataSourceOptions)$/.test(name) ? `${name}_` : name;
    module.imports.value(local === name ? name : `${name} as ${local}`, specifierOf(fileName));
    return [{ entity: code(local), ...options }];
  });
  const options = mappingOptions(orm);
  const listOf = (type: string): string => `${module.imports.type(type, supportSpecifier("correct"))}[]`;
  return module.finish("support", [
    exportedConstant("mappingOptions", options, [
      "The options that the mapping depends on. The class below sets them.",
    ]),
    constant(
      "corrections",
      listOf("Correction"),
      steps.map((step) => supportValue(step, module)),
      "Each says, where it is declared, what TypeORM would do otherwise.",
    ),
    constant("correctedEntities", listOf("CorrectedEntity"), entries, "What TypeORM has no option for."),
    { class: subclass(module, Object.keys(options).length > 0) },
  ]);
}

/** `corrections.ts`: installs the corrections for the mappings that import it, under any `DataSource`. */
function onImportModule(
  { steps }: CorrectedModel,
  used: ReadonlySet<string>,
  { index, orm }: MappingContext,
): SourceModule {
  const module = new ModuleBuilder(index, correctionsFile);
  const [file, name] =
    orm.style === "schema"
      ? ["corrected-schema", "CorrectedSchema as EntitySchema"]
      : ["corrected-decorator", "Corrected"];
  const transformers = ["integerTextTransformer", "intervalTransformer"].filter((one) => used.has(one));
  const exportsOf = (from: string, names: readonly string[], typeOnly = false): Import[] =>
    names.length === 0
      ? []
      : [{ from: supportSpecifier(from), names: names.map((name) => ({ name, typeOnly })) }];
  const install = call(
    supportValue({ file: "on-import", name: "correctEveryDataSource" }, module).text,
    steps.map((step) => supportValue(step, module)),
    supportValue({ file, name: "correctedEntities" }, module),
  );
  return module.finish("support", [
    {
      exports: [
        ...exportsOf("correct", ["Corrections"], true),
        ...exportsOf(file, [name]),
        ...exportsOf("transformers", transformers),
      ],
    },
    { text: `${literal(install)};` },
  ]);
}

/** The modules, and the one that has the corrections if any are needed. */
export function* withCorrectionsModule(
  modules: Iterable<SourceModule>,
  corrected: CorrectedModel,
  mappingOf: (entity: Entity) => Export,
  context: MappingContext,
): Generator<SourceModule> {
  const specifier = specifierOf(correctionsFile);
  const used = new Set<string>();
  for (const module of modules) {
    for (const { name } of module.imports.find(({ from }) => from === specifier)?.names ?? []) used.add(name);
    yield module;
  }
  if (used.size > 0) yield onImportModule(corrected, used, context);
  else if (!context.orm.correctsOnImport && corrected.steps.length > 0) {
    yield generatedSourceModule(corrected, mappingOf, context);
  }
}

/** `data-source.ts` is written once, so `index.ts` has the name whether or not there is a subclass. */
export function correctionsExport({ steps }: CorrectedModel, { correctsOnImport }: OrmProfile): Statement[] {
  if (correctsOnImport) return [];
  const [name, from] =
    steps.length > 0
      ? ["GeneratedDataSource", specifierOf(generatedSourceFile)]
      : ["DataSource as GeneratedDataSource", "typeorm"];
  return [{ text: `export { ${name} } from "${from}";` }];
}
