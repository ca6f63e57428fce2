import { createHash } from "node:crypto";

const shortHash = (content: string | Buffer): string =>
  createHash("sha256").update(content).digest("base64url").slice(0, 12);

/** The same for any line ends, with or without a byte-order mark. */
export const contentHash = (text: string): string => shortHash(withoutEncoding(text));

/** Tells whether a file is still exactly what the plan saw. */
export const bytesHash = (bytes: Buffer): string => shortHash(bytes);

export function withoutEncoding(text: string): string {
  return text.replace(/^\uFEFF/, "").replaceAll("\r\n", "\n");
}

export const usesCrlf = (text: string): boolean => text.split("\r\n").length > text.split(/(?<!\r)\n/).length;

/** The text with the byte-order mark and the usual line end of the model. */
export function encodedLike(model: string, text: string): string {
  const hasCrlf = usesCrlf(model);
  if (!hasCrlf && !model.startsWith("\uFEFF")) return text;
  const plain = withoutEncoding(text);
  const mark = model.startsWith("\uFEFF") || text.startsWith("\uFEFF") ? "\uFEFF" : "";
  return mark + (hasCrlf ? plain.replaceAll("\n", "\r\n") : plain);
}
