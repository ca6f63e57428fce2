// The same safeguards for a folder whose mappings import `corrections.ts`, which installs them under any DataSource.
// Such a mapping needs no guard and no stand-in, and says on its class what it would otherwise say on a column.
import type { Model } from "../../model/model.js";
import type { Import } from "../../render/imports.js";
import { call, literal, unlessEmpty } from "../../render/literal.js";
import type { SourceModule } from "../../render/source-module.js";
import { ModuleBuilder } from "../shared/module-builder.js";
import type { SafeguardChoice } from "../safeguards.js";
import type { TargetOptions, TargetOutput } from "../target.js";
import { mappingContext, type MappingContext } from "./context.js";
import { converterOf, spellingConverterOf } from "./converters.js";
import { correctionsOf } from "./corrections.js";
import { dataSourceModule } from "./data-source-module.js";
import { describeTable, type TableMapping } from "./describe-table.js";
import type { ColumnMapping, EntityMapping, Support } from "./mapping.js";
import { correctionsFile, supportSpecifier, supportValue } from "./members.js";
import { migrationSafeguards } from "./migrations.js";
import { entityModules, mappingNamer, otherModules, usedExports } from "./modules.js";
import { needsReadingBack } from "./new-rows.js";
import { planSafeguards, stepOf, type Plan, type Step } from "./plan.js";
import { safeguards } from "./safeguards.js";
import { needsCorrectedSchema } from "./schema-style.js";
import { countLeftAlone, tableWarnings } from "./warnings.js";

/** No mapping says `synchronize: false` for what these correct. */
function withMigrations(choice: SafeguardChoice, { database }: Model): SafeguardChoice {
  return "only" in choice ? { only: [...choice.only, ...migrationSafeguards(database)] } : choice;
}

function installedTable(table: TableMapping, plan: Plan, { orm }: MappingContext): TableMapping {
  const hazards = plan.hazardsOf(table);
  const on = ({ property }: ColumnMapping): typeof hazards =>
    hazards.filter(({ column }) => column === property.column.name);
  const columns = table.classes.flatMap((one) => one.columns);
  const transformers = new Map(
    columns.flatMap((column): [string, Support][] => {
      const transformer =
        converterOf(column, table.root, orm) ?? on(column).find((one) => one.transformer)?.transformer;
      return transformer ? [[column.property.name, transformer]] : [];
    }),
  );
  const readBack = columns.filter((one) => needsReadingBack(one, table.root, orm.database));
  const isListed =
    transformers.size + readBack.length > 0 ||
    hazards.some(({ isGeneral, isMinor }) => !isGeneral && !isMinor);

  function installedColumn(column: ColumnMapping): ColumnMapping {
    const standIn = on(column).find((one) => one.standIn)?.standIn;
    // A correction takes the place of a stand-in, but cannot tell SQL Server's driver the zone.
    const converter =
      orm.database.engine === "mssql" || !standIn ? (standIn ?? spellingConverterOf(column, orm)) : undefined;
    const own = column.type.transformer && { ...column.type.transformer, from: correctionsFile };
    const check = on(column).find((one) => one.check)?.check;
    return {
      ...column,
      type: { ...column.type, transformer: own },
      options: { ...column.options, type: converter?.type ?? column.options.type },
      transformers: unlessEmpty([check, converter].filter((one) => one !== undefined)),
    };
  }

  const classes = table.classes.map((mapping): EntityMapping => {
    const { kind, discriminatorValue, unmanagedColumns } = mapping;
    const options = {
      discriminatorValue: orm.style === "decorators" && kind !== "subclass" ? discriminatorValue : undefined,
      unmanagedColumns: unlessEmpty(unmanagedColumns),
      ...correctionsOf(table, plan),
      readBack: unlessEmpty(readBack.map(({ property }) => property.name)),
    };
    const isInstalled = isListed || (orm.style === "schema" && needsCorrectedSchema(mapping));
    return {
      ...mapping,
      columns: mapping.columns.map(installedColumn),
      installed: isInstalled ? { options, transformers } : undefined,
    };
  });
  return { ...table, classes };
}

/** Also those that stand for an option or a transformer, which these mappings do not have. */
function stepsOf(tables: readonly TableMapping[], plan: Plan, context: MappingContext): Step[] {
  const readsBack = tables.some(({ classes }) =>
    classes.some(({ installed }) => installed?.options.readBack),
  );
  return safeguards.flatMap((row): Step[] => {
    const { name } = row;
    if (name === "mysqlFlags")
      return plan.uses.some((use) => use.name === name) ? [{ name, file: "mysql-values" }] : [];
    const isImplied = name === "keepToMapping" || (name === "readInsertedRows" && readsBack);
    return isImplied || plan.steps.some((step) => step.name === name) ? [stepOf(row, context)] : [];
  });
}

/** `corrections.ts`. `used` has the transformers that mappings import from it. */
function installingModule(
  steps: readonly Step[],
  used: ReadonlySet<string>,
  { index, orm }: MappingContext,
): SourceModule {
  const module = new ModuleBuilder(index, correctionsFile);
  const [file, name] =
    orm.style === "schema"
      ? ["corrected-schema", "CorrectedSchema as EntitySchema"]
      : ["corrected-decorator", "Corrected"];
  const exportOf = (from: string, name: string, typeOnly = false): Import => ({
    from: supportSpecifier(from),
    names: [{ name, typeOnly }],
  });
  const install = call(
    supportValue({ file: "on-import", name: "correctEveryDataSource" }, module).text,
    steps.map((step) => supportValue(step, module)),
    supportValue({ file, name: "correctedEntities" }, module),
  );
  const transformers = [
    ...(used.has("integerTextTransformer")
      ? [exportOf("sqlite-integer-text", "integerTextTransformer")]
      : []),
    ...(used.has("intervalTransformer") ? [exportOf("postgres-interval", "intervalTransformer")] : []),
  ];
  return module.finish("support", [
    { exports: [exportOf("correct", "Corrections", true), exportOf(file, name), ...transformers] },
    { text: `${literal(install)};` },
  ]);
}

export function buildSelfInstalling(model: Model, options: TargetOptions): TargetOutput {
  const context = mappingContext(model, options);
  const described = context.index.roots().map((root) => describeTable(root, context));
  const plan = planSafeguards(described, context, withMigrations(options.safeguards, model), true);
  const tables = described.map((table) => installedTable(table, plan, context));

  function* modules(): Generator<SourceModule> {
    const mappingOf = mappingNamer(context, options);
    const used = yield* usedExports(entityModules(tables, mappingOf, context), (from) =>
      from.endsWith(`./${correctionsFile}.js`),
    );
    if (used.size > 0) yield installingModule(stepsOf(tables, plan, context), used, context);
    yield* otherModules(tables, mappingOf, context);
    const jsonStrings = model.database.product === "MariaDB";
    yield dataSourceModule(context.index, options, { name: "DataSource", from: "typeorm" }, { jsonStrings });
  }
  return {
    modules: modules(),
    warnings: [...tables.flatMap((table) => tableWarnings(table, context.orm)), ...plan.warnings.unanswered],
    leftAlone: countLeftAlone(tables),
    safeguards: plan.uses,
  };
}
