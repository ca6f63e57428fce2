import { refusingKeys } from "./confused-keys.js";

/** Some programs store SQLite's GUIDs as bytes, which MikroORM would compare as UTF-8 text. */
export const bytesInTextKeys = refusingKeys(
  1,
  (value, { runtimeType }) =>
    runtimeType === "string" &&
    Buffer.isBuffer(value) &&
    `holds bytes. In Tablewright's config, give its declared type the type "Buffer", as in types: { uniqueidentifier: "Buffer" }.`,
);
