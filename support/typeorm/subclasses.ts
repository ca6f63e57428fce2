import type { Mapping } from "./correct.js";

/** TypeORM would load any row that a foreign key names as the subclass that the relation leads to. */
export function joinOwnSubclass({ relations, extendSelects }: Mapping): void {
  const narrowed = new Set(
    [...relations].filter(
      (one) =>
        one.inverseEntityMetadata.tableType === "entity-child" && (one.isWithJoinColumn || one.isManyToMany),
    ),
  );
  // An inner join would hide a row that names one of another subclass.
  for (const relation of narrowed) relation.isNullable = true;
  extendSelects(
    (Base) =>
      class extends Base {
        protected override join(...args: [direction: "INNER" | "LEFT", target: string, alias: string]): void {
          super.join(...args);
          const { joinAttributes } = this.expressionMap;
          const join = joinAttributes[joinAttributes.length - 1];
          if (!join?.relation || !narrowed.has(join.relation)) return;
          const target = join.relation.inverseEntityMetadata;
          const values = [target, ...target.childEntityMetadatas].map((one) =>
            this.createParameter(one.discriminatorValue),
          );
          const condition = `${join.alias.name}.${target.discriminatorColumn?.propertyPath} IN (${values.join(", ")})`;
          join.condition = join.condition ? `(${join.condition}) AND ${condition}` : condition;
        }
      },
  );
}
