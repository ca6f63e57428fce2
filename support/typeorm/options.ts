import type { DataSourceOptions } from "typeorm";

interface Options {
  readonly options?: object;
  readonly extra?: { readonly options?: object; readonly [name: string]: unknown };
  readonly [name: string]: unknown;
}

/** The given options with those that the mapping depends on, which win. */
export function withOptions(given: DataSourceOptions, needed: Options): DataSourceOptions {
  const { options, extra } = given as object as Options;
  const merged = { ...given, ...needed, extra: { ...extra, ...needed.extra } };
  if (needed.options) {
    // On SQL Server, `extra.options` takes the place of `options`.
    if (extra?.options) merged.extra.options = { ...extra.options, ...needed.options };
    Object.assign(merged, { options: { ...options, ...needed.options } });
  }
  return merged as DataSourceOptions;
}
