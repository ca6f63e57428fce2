/**
 * What the manifest knows of a piece of code: a file, statement, member, decorator, comment, argument or entry.
 * It is written as `key#label<prefix>~trailer=shell(list)(list)`.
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

const maxDepth = 500;

/** Undefined if the text is not an outline. */
export function parseOutline(text: string): RecordedPart | undefined {
  const wordPattern = /[^#<>~=(),]*/y;
  let position = 0;
  let isValid = true;

  function take(character: string): boolean {
    if (!isValid || text[position] !== character) return false;
    position++;
    return true;
  }

  function word(): string {
    wordPattern.lastIndex = position;
    const [found = ""] = wordPattern.exec(text) ?? [];
    position += found.length;
    return found;
  }

  function items(close: string, depth: number): RecordedPart[] {
    const parts: RecordedPart[] = [];
    if (take(close)) return parts;
    do parts.push(part(depth + 1));
    while (take(","));
    if (!take(close)) isValid = false;
    return parts;
  }

  function part(depth: number): RecordedPart {
    if (depth > maxDepth) isValid = false;
    const start = position;
    const key = word();
    const label = take("#") ? word() : "";
    const prefix = take("<") ? items(">", depth) : [];
    const trailer = take("~") ? word() : "";
    if (!take("=")) isValid = false;
    const bodyStart = position;
    const shell = word();
    const lists = [];
    while (take("(")) lists.push({ items: items(")", depth) });
    const [body, outline] = [text.slice(bodyStart, position), text.slice(start, position)];
    return { key, label, prefix, trailer, shell, lists, body, outline };
  }

  const root = part(0);
  return isValid && position === text.length ? root : undefined;
}
