import { join } from "node:path";
import { expect, test } from "vitest";
import { mebibyte, readTextFile } from "../../src/files/read-text-file.js";
import { scratchFolder } from "../support/scratch.js";

const text = "naïve 名前\nsecond\n";
const utf16 = (content: string) => Buffer.from(content, "utf16le");
const kind = { what: "sample", maxBytes: mebibyte };
const read = (content: string | Buffer) => readTextFile(join(scratchFolder({ a: content }), "a"), kind);

test.each([
  ["UTF-8", text],
  ["a byte-order mark", `\ufeff${text}`],
  ["CRLF", text.replaceAll("\n", "\r\n")],
  ["CR", text.replaceAll("\n", "\r")],
  ["UTF-16LE", utf16(`\ufeff${text}`)],
  ["UTF-16BE", utf16(`\ufeff${text}`).swap16()],
  ["UTF-16LE without a mark", utf16(text)],
  ["UTF-16BE without a mark", utf16(text).swap16()],
])("reads %s", (_, content) => {
  expect(read(content)).toBe(text);
});

test.each([
  [Buffer.from("one\ncafé\n", "latin1"), /not valid UTF-8 \(line 2\)/],
  [Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), /NUL characters/],
  [Buffer.alloc(mebibyte + 1, "a"), /larger than the limit of 1 MiB/],
])("refuses what it would misread (%#)", (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test("names a missing file and a folder", () => {
  const folder = scratchFolder();
  expect(() => readTextFile(join(folder, "gone"), kind)).toThrow(/sample .*gone does not exist/);
  expect(() => readTextFile(folder, kind)).toThrow(/is a folder/);
});
