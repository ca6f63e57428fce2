import { createHash } from "node:crypto";
import { join } from "node:path";
import { packageRoot } from "../files/package-root.js";
import { mebibyte, readTextFile } from "../files/read-text-file.js";
import type { Inspection } from "./inspection.js";
import { printable } from "./printable.js";

/** What scripts/bundle.js has made of the folder `explorer`. */
function bundled(name: string): string {
  return readTextFile(join(packageRoot, "dist/explorer", name), {
    what: "explorer's bundle",
    maxBytes: mebibyte,
  });
}

function hashSource(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

/** JSON that can neither end its element nor, when the page is printed, act on a terminal. */
function embedded(inspection: Inspection): string {
  return printable(JSON.stringify(inspection)).replaceAll("<", "\\u003c");
}

/** One HTML page that holds the inspection and the code that shows it, and may request nothing. */
export function explorerPage(inspection: Inspection): string {
  const script = bundled("page.js");
  const style = bundled("page.css");
  const policy = [
    "default-src 'none'",
    `script-src ${hashSource(script)}`,
    `style-src ${hashSource(style)}`,
    "base-uri 'none'",
    "form-action 'none'",
    // No string can become markup, whatever the script does.
    "require-trusted-types-for 'script'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="generator" content="Tablewright">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Tablewright</title>
<style>${style}</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="inspection">${embedded(inspection)}</script>
<script>${script}</script>
</body>
</html>
`;
}
