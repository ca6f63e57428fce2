import picomatch from "picomatch";

/**
 * The items that have a name which the glob matches. Case counts only where some name matches with it, and
 * a name that is spelled out matches whatever signs it holds.
 */
export function matchGlob<Item>(
  glob: string,
  items: readonly Item[],
  namesOf: (item: Item) => readonly string[],
): Item[] {
  const matching = (test: (name: string) => boolean): Item[] =>
    items.filter((item) => namesOf(item).some(test));
  const spelledOut = matching((name) => name === glob);
  if (spelledOut.length > 0) return spelledOut;
  // Names are not paths: `*` crosses slashes and line ends, and takes a leading dot.
  const withCase = (nocase: boolean): Item[] => {
    const isMatch = picomatch(glob, {
      bash: true,
      dot: true,
      nonegate: true,
      windows: false,
      flags: nocase ? "is" : "s",
    });
    return matching((name) => isMatch(name));
  };
  const exact = withCase(false);
  return exact.length > 0 ? exact : withCase(true);
}
