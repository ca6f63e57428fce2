/** SQLite ignores the case of ASCII letters only: `Ä` and `ä` are two names. */
export function foldCase(name: string): string {
  return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}
