// What TypeORM has no option for, so that its metadata or its migrations would stray from the database.
import { gainsDefault } from "../roles.js";
import type { Finder } from "./hazard.js";

export const strayMappings: Finder = function* (mapping, { index, orm }) {
  const { entity, kind, discriminatorValue, comment, columns } = mapping;
  const hasSchema = orm.style === "schema";
  if (mapping.needsCorrection) yield {};
  if (mapping.unmanagedColumns.length > 0 && columns.some(({ property }) => gainsDefault(property, orm)))
    yield { because: "its update time has no default, which migrations would add" };
  if (hasSchema && comment !== undefined) yield { isGeneral: true };
  // The correction is the option `jsonStrings`, without which a stored string is parsed twice.
  if (orm.database.product === "MariaDB" && columns.some(({ type }) => type.type === "json")) yield {};
  // No decorator gives the base class of a hierarchy a value, and a schema drops one of 0.
  if (discriminatorValue === undefined || (hasSchema ? discriminatorValue : kind === "subclass")) return;
  const { inheritance, properties } = index.rootOf(entity);
  const discriminator = inheritance?.strategy === "table-per-hierarchy" && inheritance.discriminator;
  const fault = "has a discriminator value that TypeORM has no option for";
  yield {
    because: `it ${fault}`,
    column: properties.find(({ name }) => name === discriminator)?.column.name,
    guard: [hasSchema ? "needsGeneratedSource" : "writesNeedGeneratedSource", `${entity.name} ${fault}`],
  };
};

export const misreadTables: Finder = ({ needsCorrection }) => (needsCorrection ? [{}] : []);
