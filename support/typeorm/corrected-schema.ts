import {
  EntitySchema,
  type ColumnOptions,
  type EntitySchemaColumnOptions,
  type EntitySchemaOptions,
} from "typeorm";
import type { CorrectedEntity, Corrections } from "./correct.js";

interface SchemaColumn extends Omit<EntitySchemaColumnOptions, "generated"> {
  generated?: ColumnOptions["generated"];
}

interface SchemaOptions<T> extends Omit<EntitySchemaOptions<T>, "columns" | keyof Corrections>, Corrections {
  columns: { [Name in keyof T]?: SchemaColumn };
}

export const correctedEntities: CorrectedEntity[] = [];

/** TypeORM's `EntitySchema`, with corrections. */
export class CorrectedSchema<T> extends EntitySchema<T> {
  constructor(options: SchemaOptions<T>) {
    super(options as EntitySchemaOptions<T>);
    correctedEntities.push({ ...options, entity: this });
  }
}
