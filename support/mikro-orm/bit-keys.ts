import type { Configuration } from "@mikro-orm/core";
import { configuring, requireMethods } from "./correction.js";

function quoteBytesAsHex(config: Configuration): void {
  const platform = config.getPlatform();
  requireMethods(platform, "quoteValue");
  const usual = platform.quoteValue.bind(platform);
  platform.quoteValue = (value: unknown) =>
    Buffer.isBuffer(value) && value.length > 0 ? `0x${value.toString("hex")}` : usual(value);
}

/** MariaDB takes `X'80'` for text, which equals no `bit`. It takes `0x80` for a number there, and elsewhere for bytes. */
export const bitKeys = configuring(quoteBytesAsHex);
