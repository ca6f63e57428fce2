// JSON leaves these raw, but they end a line for some tools or make an editor show the text out of order.
const invisible = /[\u007f-\u009f\u2028-\u202e\u2066-\u2069\ufeff]/g;

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Any text as a TypeScript string, in the quotes that need fewer escapes. */
export function stringLiteral(text: string): string {
  if (/^[\w .,:()/@-]*$/.test(text)) return `"${text}"`;
  const json = JSON.stringify(text).replace(invisible, unicodeEscape);
  if (text.split('"').length <= text.split("'").length) return json;
  const body = json
    .slice(1, -1)
    .replace(/\\.|'/g, (part) => (part === '\\"' ? '"' : part === "'" ? "\\'" : part));
  return `'${body}'`;
}

/** Any text as the key of an object literal. */
export function propertyKey(name: string): string {
  if (name === "__proto__") return '["__proto__"]';
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : stringLiteral(name);
}
