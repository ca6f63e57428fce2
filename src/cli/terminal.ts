const colours = { red: 31, yellow: 33 };

function escaped(sign: string): string {
  const digits = sign.charCodeAt(0).toString(16);
  return digits.length <= 2 ? `\\x${digits.padStart(2, "0")}` : `\\u${digits.padStart(4, "0")}`;
}

/** Names from the database can hold escape sequences, which a terminal would obey, or marks that reorder text. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\p{Bidi_Control}\u2028\u2029]/gu, escaped);
}

/** For text with names in it, whose line ends could pass for a line of ours. */
export function oneLine(text: string): string {
  return text.replace(/\n/g, escaped);
}

/** Whether stderr is a terminal that can rewrite a line. */
export function isInteractive(): boolean {
  return process.stderr.isTTY && process.env["TERM"] !== "dumb";
}

/** A result, for stdout. */
export function say(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

/** Anything else, for stderr. */
export function note(
  text: string,
  label?: { readonly text: string; readonly colour: keyof typeof colours },
): void {
  const hasColour = isInteractive() && !process.env["NO_COLOR"];
  const painted = label && hasColour ? `\x1b[${colours[label.colour]}m${label.text}\x1b[0m` : label?.text;
  process.stderr.write(`${painted === undefined ? "" : `${painted} `}${printable(text)}\n`);
}
