/** Relative and plain, and clear of Tablewright's own files. Backslashes and colons would escape on Windows. */
export function isSafePath(path: string): boolean {
  if (/[\\:\0]/.test(path) || /^\.tablewright(\.json$|-work(\/|$))/i.test(path)) return false;
  return path.split("/").every((segment) => !/^[. ]*$/.test(segment));
}
