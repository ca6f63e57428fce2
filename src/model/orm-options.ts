export type PlainData = string | number | boolean | null | readonly PlainData[] | OrmOptions;

/** Options of the ORM's own, from the config. Each replaces a generated option of the same name. */
export interface OrmOptions {
  readonly [name: string]: PlainData;
}
