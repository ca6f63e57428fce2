/** The names that a target uses itself, which the model therefore leaves free. */
export interface ReservedNames {
  /** What generated files import or export: `Entity`, `Relation`. */
  readonly classes: readonly string[];
  /** Members of the ORM's base class: `save`, `get`. */
  readonly members: readonly string[];
  /** Files beside the entities, without extension: `index`, `data-source`. */
  readonly files: readonly string[];
}
