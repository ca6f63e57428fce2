import { deflateRawSync, inflateRawSync } from "node:zlib";
import { mebibyte } from "../files/read-text-file.js";
import { contentHash, withoutEncoding } from "./content-hash.js";
import type { FileRecord } from "./manifest.js";

// Files are small, and zlib's default buffers cost more to set up than the work does.
const smallBuffers = { level: 2, windowBits: 11, memLevel: 4, chunkSize: 1024 };

/** Generated text as the manifest holds it: short, and out of reach of a project-wide search and replace. */
export function packText(text: string): string {
  return deflateRawSync(withoutEncoding(text), smallBuffers).toString("base64");
}

/** The text that the record was made from, unless it has none or a damaged one. */
export function unpackText({ text: packed, hash }: FileRecord): string | undefined {
  try {
    const text = inflateRawSync(Buffer.from(packed ?? "", "base64"), {
      maxOutputLength: 256 * mebibyte,
    }).toString();
    return contentHash(text) === hash ? text : undefined;
  } catch {
    return undefined;
  }
}
