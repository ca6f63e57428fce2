import type { Configuration, Dictionary, EntityMetadata, MetadataStorage } from "@mikro-orm/core";
import { requireMethods, type Correction } from "./correction.js";

interface NativeEnum {
  schema: string;
  name: string;
}

interface Schema {
  getNativeEnums(): Dictionary<NativeEnum>;
  setNativeEnums(enums: Dictionary<NativeEnum>): void;
}

interface SchemaHelper {
  loadInformationSchema(schema: Schema, ...more: unknown[]): Promise<void>;
}

/** As `schema.name`, the enum types in the tables that migrations may change. */
function managedEnums(metadata: MetadataStorage, config: Configuration): Set<string> {
  const { skipTables = [] } = config.get("schemaGenerator");
  const isManaged = ({ tableName, schema, virtual }: EntityMetadata): boolean =>
    !virtual &&
    !skipTables.some((one) =>
      typeof one === "string" ? one === tableName || one === `${schema}.${tableName}` : one.test(tableName),
    );
  const enumsOf = ({ props, schema = config.get("schema") ?? "public" }: EntityMetadata): string[] =>
    props.flatMap(({ nativeEnumName: name }) =>
      name?.includes(".") ? name : name ? `${schema}.${name}` : [],
    );
  return new Set([...metadata].filter(isManaged).flatMap(enumsOf));
}

/** Hides from the schema diff the enum types that no managed table has, which it would drop. */
export const keptEnums: Correction = {
  extend: (Driver) =>
    class extends Driver {
      override setMetadata(metadata: MetadataStorage): void {
        super.setMetadata(metadata);
        const helper = this.getPlatform().getSchemaHelper() as SchemaHelper;
        requireMethods(helper, "loadInformationSchema");
        const load = helper.loadInformationSchema.bind(helper);
        helper.loadInformationSchema = async (schema, ...more) => {
          await load(schema, ...more);
          const managed = managedEnums(metadata, this.config);
          const enums = Object.entries(schema.getNativeEnums());
          schema.setNativeEnums(
            Object.fromEntries(enums.filter(([, one]) => managed.has(`${one.schema}.${one.name}`))),
          );
        };
      }
    },
};
