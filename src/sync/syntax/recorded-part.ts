/**
 * What a merge compares of a piece of code: a file, statement, member, decorator, comment, argument or entry.
 * Its outline is `key#label<prefix>~trailer=shell(list)(list)`.
 */
export interface RecordedPart {
  /** What it is among its siblings: `email`, `@Index`. */
  readonly key: string;
  /** Tells apart siblings that share a key, such as the name of an index. */
  readonly label: string;
  /** The comments and decorators before it. For a file, its imports. */
  readonly prefix: readonly RecordedPart[];
  /** The hash of the comments after it on its line. */
  readonly trailer: string;
  /** The hash of all that is in none of its lists. */
  readonly shell: string;
  readonly lists: readonly { readonly items: readonly RecordedPart[] }[];
  /** The shell and lists as written. Equal bodies differ in formatting at most. */
  readonly body: string;
  /** All of it as written. */
  readonly outline: string;
}

const delimiters = /[%#<>~=(),]/g;

export function escapeKey(key: string): string {
  return key.replace(delimiters, (character) => `%${character.charCodeAt(0).toString(16)}`);
}

function printItems(items: readonly RecordedPart[]): string {
  let text = "";
  for (const { outline } of items) if (outline) text += text ? `,${outline}` : outline;
  return text;
}

export function printBody(shell: string, lists: RecordedPart["lists"]): string {
  let body = shell;
  for (const { items } of lists) body += `(${printItems(items)})`;
  return body;
}

export function printPart(part: Omit<RecordedPart, "outline" | "shell" | "lists">): string {
  const { key, label, prefix, trailer, body } = part;
  const before = prefix.length === 0 ? "" : `<${printItems(prefix)}>`;
  return `${key}${label && `#${label}`}${before}${trailer && `~${trailer}`}=${body}`;
}
