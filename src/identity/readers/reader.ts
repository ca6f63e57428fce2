import type { ts } from "ts-morph";

/** A name where the code spells it: an identifier, or a string. */
export type NameNode = ts.Identifier | ts.StringLiteralLike;

/** What the code says of a column, as far as it can be compared with the catalog. */
export interface ColumnFacts {
  readonly typeName?: ts.StringLiteralLike | undefined;
  /** The enum or list that gives its values. */
  readonly labels?: ts.Node | undefined;
  readonly length?: string | undefined;
  readonly nullable?: boolean | undefined;
  readonly primary: boolean;
}

/** A property as the ORM is told of it. */
export interface MappedMember {
  readonly name: NameNode;
  /** The property, entry or statement that maps it. */
  readonly node: ts.Node;
  /** A `reference` holds a foreign key, and an `inverse` leads back along one. `embedded` maps unknown columns. */
  readonly kind: "column" | "reference" | "inverse" | "link" | "embedded" | "other";
  /** The decorator, call or `type` that maps it. */
  readonly form: string;
  /** A second decorator that maps it as a column. */
  readonly secondForm?: string | undefined;
  /** Its column, or those that it joins by. Empty where the ORM works them out from the name. */
  readonly columns: readonly ts.StringLiteralLike[];
  /** Its options can be completed from those of a generated member of the same form. */
  readonly isPlain?: boolean;
  /** It only mirrors a column that another member writes. */
  readonly isMirror?: boolean;
  readonly facts?: ColumnFacts;
  /** Of a navigation: the class at the far end, and the member of that class that leads back. */
  readonly target?: string | undefined;
  readonly inverse?: NameNode | undefined;
  /** The properties of the target that it names, besides `inverse`. */
  readonly targetProperties?: readonly NameNode[];
  readonly linkTable?: ts.StringLiteralLike | undefined;
}

/** How one class is mapped. */
export interface Mapping {
  readonly className: string;
  /** The class or the statement. */
  readonly node: ts.Node;
  /** A subclass that shares its parent's table, or an abstract class, has none of its own. */
  readonly hasTable: boolean;
  /** Absent where the ORM works it out from the class. */
  readonly table?: ts.StringLiteralLike | undefined;
  readonly schema?: string | undefined;
  readonly members: readonly MappedMember[];
  /** Its own properties that it names elsewhere, as in an index. */
  readonly mentioned: readonly NameNode[];
}

/** Knows how one ORM's code names tables and columns, in all of its styles. It reads syntax, and runs nothing. */
export interface Reader {
  /** How the names of the ORM's packages begin. */
  readonly packagePrefix: string;
  /** Whether a reference maps its columns, so that they need no property of their own. */
  readonly referencesMapColumns: boolean;
  /** Stand-ins for the ORM's generic types, through which the compiler finds the class of a property. */
  readonly typeStubs: string;
  /** Each matches the names of decorators that do one job, such as mapping a column. */
  readonly decoratorKin?: readonly RegExp[];
  readonly read: (file: ts.SourceFile) => Mapping[];
}
