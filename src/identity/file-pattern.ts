import { posix } from "node:path";
import { groupBy } from "../collections/maps.js";
import { camelCase, kebabCase, pascalCase, snakeCase } from "../words/case.js";
import { plural } from "../words/inflect.js";

export interface ClassFile {
  readonly className: string;
  readonly path: string;
}

type Spelling = (className: string) => string;

const cases = [kebabCase, camelCase, snakeCase, pascalCase];

/** `UserEntity` lies in `user.entity.ts`. */
const nounOf = (className: string): string => className.replace(/(?<=.)Entity$/, "");

/** Of those that fit the examples equally, the first is taken. */
const spellings: readonly Spelling[] = [(noun: string) => noun, (noun: string) => plural(noun)].flatMap(
  (inflect) => cases.map((spell) => (className: string) => spell(inflect(nounOf(className)))),
);

/** The item with the highest score, and the first of equals. */
function best<Item>(items: readonly Item[], score: (item: Item) => number): Item | undefined {
  return items.map((item) => ({ item, score: score(item) })).sort((a, b) => b.score - a.score)[0]?.item;
}

const stemOf = (path: string): string => posix.basename(path).replace(/\..*/, "");

/** The folder of a class, with each part that is named after it left open, as in `users/entities`. */
function folderPattern({ className, path }: ClassFile, spelling: Spelling): (string | Spelling)[] {
  return posix
    .dirname(path)
    .split("/")
    .map((part) => [spelling, ...spellings].find((spell) => spell(className) === part) ?? part);
}

/**
 * Where a new class goes among the examples: in the case and with the suffix that most have, and in the folder that
 * most have, or else in that of `neighbour`.
 */
export function pathLike(
  examples: readonly ClassFile[],
  className: string,
  neighbour?: ClassFile,
): string | undefined {
  const spelling = best(
    spellings,
    (spell) => examples.filter((one) => spell(one.className) === stemOf(one.path)).length,
  );
  const commonest = (keyOf: (example: ClassFile) => string): ClassFile[] =>
    best([...groupBy(examples, keyOf).values()], ({ length }) => length) ?? [];
  const endingOf = ({ path }: ClassFile): string => posix.basename(path).slice(stemOf(path).length);
  const [named] = commonest(endingOf);
  if (!spelling || !named) return undefined;

  // A name of two words tells the spellings apart.
  const folderOf = (example: ClassFile, name = "TwoWord"): string =>
    folderPattern(example, spelling)
      .map((part) => (typeof part === "string" ? part : part(name)))
      .join("/");
  const placed = commonest((example) => folderOf(example));
  const folder =
    neighbour && placed.length * 2 <= examples.length
      ? posix.dirname(neighbour.path)
      : folderOf(placed[0] ?? named, className);
  return posix.join(folder, spelling(className) + endingOf(named));
}
