/** A relationship as a whole, for people to read. Targets work from the navigations. */
export interface Relationship {
  /** Made of table and column names, so that it survives renames of classes and constraints. */
  readonly id: string;
  readonly kind: "one-to-one" | "one-to-many" | "many-to-many";
  /** The side that is pointed at. Of a many-to-many, the side that is not the owner. */
  readonly principal: RelationshipEnd;
  readonly dependent: RelationshipEnd;
  /** The id of the link table of a many-to-many. */
  readonly linkTable?: string;
  readonly origin: "foreign-key" | "config" | "inferred";
  /** Why it is of this kind: `unique index ux_device_vehicle covers vehicle_id`. */
  readonly reason: string;
}

export interface RelationshipEnd {
  readonly entity: string;
  /** This entity's navigation to the other end. Absent when it was left out. */
  readonly navigation?: string;
  readonly columns: readonly string[];
  /** How many rows of this end one row of the other end has. */
  readonly multiplicity: "1" | "0..1" | "*";
}
