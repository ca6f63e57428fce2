import { setFlagsFromString } from "node:v8";

/** Two savings for a short-lived process that later versions of Node make by themselves, or spell differently. */
export function tuneNode(): void {
  if (!process.versions.node.startsWith("20.")) return;
  // Optimising code that runs for a second costs more than it saves, and takes the core that prints.
  setFlagsFromString("--interrupt-budget=1000000");
  // Without a navigator, pg loads all of fetch to find out whether it runs on Cloudflare.
  Object.assign(globalThis, { navigator: { userAgent: "Node.js/20" } });
}
