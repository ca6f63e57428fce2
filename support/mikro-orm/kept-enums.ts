import type { Configuration, Dictionary, EntityMetadata, MetadataStorage } from "@mikro-orm/core";
import type { Correction } from "./correction.js";

interface Schema {
  getNativeEnums(): Dictionary<{ name: string }>;
  setNativeEnums(enums: Dictionary<{ name: string }>): void;
}

interface SchemaHelper {
  loadInformationSchema(schema: Schema, ...more: unknown[]): Promise<void>;
}

/** The bare names of the enum types in the tables that migrations may change. */
function managedEnums(metadata: MetadataStorage, config: Configuration): Set<string | undefined> {
  const { skipTables = [] } = config.get("schemaGenerator");
  const isManaged = ({ tableName, virtual }: EntityMetadata): boolean =>
    !virtual &&
    !skipTables.some((one) => (typeof one === "string" ? one === tableName : one.test(tableName)));
  const properties = [...metadata].filter(isManaged).flatMap(({ props }) => props);
  return new Set(properties.map(({ nativeEnumName }) => nativeEnumName?.split(".").at(-1)));
}

/** Hides from the schema diff the enum types that no managed table has, which it would drop. */
export const keptEnums: Correction = {
  extend: (Driver) =>
    class extends Driver {
      override setMetadata(metadata: MetadataStorage): void {
        super.setMetadata(metadata);
        const helper = this.getPlatform().getSchemaHelper() as SchemaHelper;
        const load = helper.loadInformationSchema.bind(helper);
        helper.loadInformationSchema = async (schema, ...more) => {
          await load(schema, ...more);
          const managed = managedEnums(metadata, this.config);
          const enums = Object.entries(schema.getNativeEnums());
          schema.setNativeEnums(Object.fromEntries(enums.filter(([, { name }]) => managed.has(name))));
        };
      }
    },
};
