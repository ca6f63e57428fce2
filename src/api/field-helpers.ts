import { warning, type Warning } from "../diagnostics/warning.js";
import { withImportExtension } from "../render/import-extension.js";
import { Imports, specifierOf } from "../render/imports.js";
import { literal } from "../render/literal.js";
import { printModule } from "../render/print-module.js";
import type { TemplateContext, TemplateEntity } from "../render/templates/context.js";
import { contextOf, type Helper } from "../render/templates/helpers.js";
import type { EntityFields, Field, FieldReader } from "../targets/shared/fields/entity-fields.js";
import { openApiSchema } from "../targets/shared/fields/open-api.js";
import { enumsFile } from "../targets/shared/module-builder.js";

/** The imports of the enums and types that the fields may use. Those that the file does not use are dropped later. */
function importsFor({ row, insert }: EntityFields, { file, importExtension }: TemplateContext): string {
  const imports = new Imports(`./${file}`);
  for (const { enum: definition, property } of [...row, ...insert]) {
    for (const { name, from } of property.typeOverride?.imports ?? []) imports.type(name, from);
    if (!definition) continue;
    imports.type(definition.name, specifierOf(enumsFile));
    imports.value(definition.valuesName, specifierOf(enumsFile));
  }
  const module = { fileName: file, frame: "support", imports: imports.list(), statements: [] } as const;
  return printModule(withImportExtension(module, importExtension)).trim();
}

/** The helpers that the presets are written with. `onWarning` is told once of each field that the ORM cannot take. */
export function fieldHelpers(
  reader: FieldReader,
  onWarning: (warning: Warning) => void,
): Record<string, Helper> {
  const reported = new Set<string>();
  function report({ name }: TemplateEntity, { unassignable }: EntityFields): void {
    if (unassignable.length === 0 || reported.has(name)) return;
    reported.add(name);
    const message = `The ORM writes ${unassignable.join(", ")} only through a navigation. Set that from the validated values.`;
    onWarning(warning("field-not-assignable", name, message));
  }
  return {
    fields(entity: TemplateEntity | undefined, options: unknown): EntityFields & { imports: string } {
      if (!entity?.properties) throw new Error("expected an entity");
      const fields = reader.fieldsOf(entity);
      report(entity, fields);
      return { ...fields, imports: importsFor(fields, contextOf(options)) };
    },
    openApi(field: Field | undefined): string {
      if (!field?.property) throw new Error("expected an item of `row` or `insert`");
      return literal(openApiSchema(field), "  @ApiPropertyOptional(".length);
    },
  };
}
