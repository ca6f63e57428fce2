import { configError } from "../config-error.js";

// File systems allow 255 bytes, and a target adds to the name. Windows limits the whole path to about as many.
const longestStem = 100;
const longestName = 150;

function isLegalPart(name: string): boolean {
  const isPlain =
    /^\w[\w-]*(\.[\w-]+)*$/.test(name) || /^[\p{ID_Continue}$][\p{ID_Continue}$-]*(\.[\w-]+)*$/u.test(name);
  const isDevice = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name);
  return isPlain && !isDevice && !/\.d$/i.test(name) && Buffer.byteLength(name) <= longestName;
}

/** A name, after any folders: `crm/customer`. */
export function isLegalFileName(name: string): boolean {
  const parts = name.split("/");
  return parts.every(isLegalPart) && !parts.slice(0, -1).includes("node_modules");
}

export function checkFileSuffix(suffix: string): void {
  if (suffix.length <= 30 && isLegalPart(`a${suffix}`)) return;
  const hint = 'Use up to 30 letters, digits, dashes and single dots, such as ".entity".';
  throw configError("naming.fileSuffix", `"${suffix}" cannot end the name of a file.`, hint);
}

/** As a file system that ignores case and Unicode normalisation sees the name. */
export function foldFileName(name: string): string {
  if (/^[ -~]*$/.test(name)) return name.toLowerCase();
  return name.normalize("NFKD").toLowerCase().toUpperCase().toLowerCase();
}

export function shortened(stem: string): string {
  if (Buffer.byteLength(stem) <= longestStem) return stem;
  let short = "";
  for (const character of stem) {
    if (Buffer.byteLength(short + character) > longestStem) break;
    short += character;
  }
  return short.replace(/[-_]$/, "");
}
