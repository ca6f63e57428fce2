import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** Chromium's program: the one that TABLEWRIGHT_TEST_CHROMIUM names, or else the one on the PATH. */
export const chromiumPath =
  process.env.TABLEWRIGHT_TEST_CHROMIUM ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => [join(folder, "chromium"), join(folder, "chromium-browser")])
    .find((path) => existsSync(path));

/** A headless browser that makes no connections of its own. */
export async function launchChromium() {
  if (!chromiumPath) throw new Error("Install Chromium, or name its program in TABLEWRIGHT_TEST_CHROMIUM.");
  const { chromium } = await import("playwright-core");
  return chromium.launch({
    executablePath: chromiumPath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}

export const laptop = { width: 1280, height: 800 };
