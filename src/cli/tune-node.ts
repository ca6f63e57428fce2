import { setFlagsFromString } from "node:v8";

/** Suits V8 to a short run. The library leaves the process of its caller alone. */
export function tuneNode(): void {
  // V8's flags come and go, so each is set only where it is known.
  const major = Number.parseInt(process.versions.node);
  // With memory to spare, V8 lets the heap grow to four times what is live. Only a long run gets that far.
  if (major <= 22) setTimeout(() => setFlagsFromString("--heap-growing-percent=50"), 1000).unref();
  if (major > 20) return;
  // Optimising code that runs for a second costs more than it saves, and takes the core that prints.
  setFlagsFromString("--interrupt-budget=1000000");
  // Most of what a run makes stays alive, so the nursery may as well be full size at once.
  setFlagsFromString("--semi-space-growth-factor=16");
  // Without a navigator, pg loads all of fetch to find out whether it runs on Cloudflare.
  Object.assign(globalThis, { navigator: { userAgent: "Node.js/20" } });
}
