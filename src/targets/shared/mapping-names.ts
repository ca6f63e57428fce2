import type { Model } from "../../model/model.js";
import type { Export } from "./index-module.js";

/**
 * The constant and the file of each class's mapping in the schema style: `customerSchema` in `customer.schema`.
 * With `keepsSuffix`, that of `customer.entity` is `customer.schema.entity`.
 */
export function mappingNames(model: Model, keepsSuffix = false): (className: string) => Export {
  const classes = [...model.entities, ...model.baseClasses];
  const taken = new Set([...classes, ...model.enums].map(({ name }) => name));
  for (const { valuesName } of model.enums) taken.add(valuesName);
  const mappings = new Map<string, Export>();
  for (const { name: className, fileName } of classes) {
    const stem = `${className.replace(/^\p{Lu}+?(?=\p{Lu}\p{Ll}|\P{Lu}|$)/u, (head) => head.toLowerCase())}Schema`;
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = `${stem}${number}`;
    taken.add(name);
    mappings.set(className, {
      name,
      fileName: fileName.replace(keepsSuffix ? /(\.[^/]*)?$/ : /$/, ".schema$&"),
    });
  }
  return (className) => {
    const mapping = mappings.get(className);
    if (!mapping) throw new Error(`The model has no class ${className}.`);
    return mapping;
  };
}
