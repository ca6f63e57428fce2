/** The name of a table or a type, with its schema. */
export interface QualifiedName {
  readonly schema: string;
  readonly name: string;
}
