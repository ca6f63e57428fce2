import { parse as parseKeywords } from "@tediousjs/connection-string";
import { splitKeywords, type Pair } from "../connection/connection-string.js";

/**
 * Splits ADO.NET keywords with the parser of the SQL Server driver. That parser reads `a;b=c` as one keyword,
 * refuses the password `{a}b`, and loses the order of repeats, so those strings go to our own.
 */
export function splitWithDriver(text: string): Pair[] {
  try {
    const pairs = [...parseKeywords(text)].filter(([keyword]) => keyword !== "");
    const isSound = pairs.every(([keyword]) => !/[;=]/.test(keyword));
    const equalsInValues = pairs.flatMap(([, value]) => value.match(/=/g) ?? []).length;
    if (isSound && pairs.length + equalsInValues === text.split("=").length - 1) return pairs;
  } catch {
    // Our own splitter either reads it or says what is wrong with it.
  }
  return splitKeywords(text);
}
