import type {
  ClassDeclarationStructure,
  DecoratorStructure,
  FunctionDeclarationStructure,
  OptionalKind,
  PropertyDeclarationStructure,
  TypeAliasDeclarationStructure,
} from "ts-morph";
import type { Import } from "./imports.js";

export type ClassStructure = OptionalKind<ClassDeclarationStructure>;
export type PropertyStructure = OptionalKind<PropertyDeclarationStructure>;
export type Decorator = OptionalKind<DecoratorStructure>;

/** The template that frames a file. */
export type Frame = "entity" | "mapping" | "enums" | "index" | "support" | "data-source";

/**
 * A TypeScript file as ts-morph structures. It is plain JSON, with strings where ts-morph also takes writer
 * functions, so that it can be hashed and sent to another thread without loading ts-morph.
 */
export interface SourceModule {
  /** The file without `.ts`. */
  readonly fileName: string;
  readonly frame: Frame;
  /** The entity or base class that the file is about. */
  readonly entity?: string;
  readonly imports: readonly Import[];
  readonly statements: readonly Statement[];
}

export type Statement =
  | { readonly class: ClassStructure }
  | { readonly function: OptionalKind<FunctionDeclarationStructure> }
  | { readonly typeAlias: OptionalKind<TypeAliasDeclarationStructure> }
  | { readonly constant: Constant }
  /** Re-exports, printed as one block. */
  | { readonly exports: readonly Import[] }
  /** Any other statement. */
  | { readonly text: string };

export interface Constant {
  readonly name: string;
  readonly type?: string;
  readonly initializer: string;
  readonly isExported: boolean;
  readonly docs?: string[];
}
