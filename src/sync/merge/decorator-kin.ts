import type { RecordedPart } from "../syntax/part.js";
import { importedName, type Binding } from "../syntax/read-imports.js";

/** Tells which decorators do one job, so that one of them in the place of another is the same part. */
export interface DecoratorKin {
  /** What its package calls it, whatever alias or namespace the code has. */
  readonly nameOf: (decorator: RecordedPart) => string;
  /** The same for all of a kin. Undefined for a part that is no decorator. */
  readonly kinOf: (part: RecordedPart) => string | undefined;
  /** Whether a generated decorator now comes from another ORM, to which the options of its namesake mean nothing. */
  readonly changesPackage: (part: RecordedPart) => boolean;
}

type Imports = Record<"base" | "user" | "generated", { readonly imports: readonly Binding[] }>;

/** Each pattern matches the names of one kin. */
export function decoratorKin(patterns: readonly RegExp[], { base, user, generated }: Imports): DecoratorKin {
  const nameOf = ({ key }: RecordedPart): string => importedName(user.imports, key.replace(/^@(.*\.)?/, ""));
  return {
    nameOf,
    changesPackage({ key }) {
      const [before, after] = [base, generated].map(
        ({ imports }) => imports.find(({ local }) => `@${local}` === key)?.module.split("/")[0],
      );
      return before !== undefined && after !== undefined && before !== after;
    },
    kinOf(part) {
      if (!part.key.startsWith("@")) return undefined;
      const name = nameOf(part);
      return patterns.find((pattern) => pattern.test(name))?.source ?? name;
    },
  };
}
