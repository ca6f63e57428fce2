const colours = { red: 31, yellow: 33 };

/** Names from the database can hold escape sequences, which a terminal would obey. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (sign) => `\\x${sign.charCodeAt(0).toString(16).padStart(2, "0")}`);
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
