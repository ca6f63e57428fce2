import type { RecordedPart } from "../syntax/part.js";
import { importedName, type Binding } from "../syntax/read-imports.js";

/** Tells which decorators do one job, so that one of them in the place of another is the same part. */
export interface DecoratorKin {
  /** What its package calls it, whatever alias or namespace the code has. */
  readonly nameOf: (decorator: RecordedPart) => string;
  /** The same for all of a kin. Undefined for a part that is no decorator. */
  readonly kinOf: (part: RecordedPart) => string | undefined;
}

/** Each pattern matches the names of one kin, and `imports` are those of the user's file. */
export function decoratorKin(patterns: readonly RegExp[], imports: readonly Binding[]): DecoratorKin {
  const nameOf = ({ key }: RecordedPart): string => importedName(imports, key.replace(/^@(.*\.)?/, ""));
  return {
    nameOf,
    kinOf(part) {
      if (!part.key.startsWith("@")) return undefined;
      const name = nameOf(part);
      return patterns.find((pattern) => pattern.test(name))?.source ?? name;
    },
  };
}
