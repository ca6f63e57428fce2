import type { Table } from "../../../catalog/table.js";
import type { Entity, Property } from "../../../model/entity.js";
import type { Navigation } from "../../../model/navigation.js";
import type { MappingContext } from "../context.js";

export interface End {
  readonly table: Table;
  readonly property: Property;
}

/** The pairs of columns that a navigation joins on, each with the foreign key first. */
export function endsOf(navigation: Navigation, entity: Entity, { index }: MappingContext): [End, End][] {
  const target = index.entity(navigation.target);
  const endAt = (holder: Entity, column: string): End | undefined => {
    const property = index.propertyOfColumn(holder, column);
    return property && { table: holder.table, property };
  };
  const pair = (own: End | undefined, other: End | undefined): [End, End][] =>
    own && other ? [[own, other]] : [];
  if (navigation.kind !== "many-to-many") {
    return navigation.columns.flatMap((one) =>
      pair(endAt(entity, one.column), endAt(target, one.targetColumn)),
    );
  }
  const { linkTable: table, near, far } = navigation;
  const linkEnd = (name: string): End | undefined => {
    const column = table.columns.find((one) => one.name === name);
    return column && { table, property: { name, column, primary: true, nullable: false } };
  };
  return [
    ...near.columns.flatMap((one) => pair(linkEnd(one.column), endAt(entity, one.targetColumn))),
    ...far.columns.flatMap((one) => pair(linkEnd(one.column), endAt(target, one.targetColumn))),
  ];
}
