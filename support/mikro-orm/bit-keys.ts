import type { MetadataStorage, Platform } from "@mikro-orm/core";
import type { Correction } from "./correction.js";

function quoteBytesAsHex(platform: Platform): void {
  const usual = platform.quoteValue.bind(platform);
  platform.quoteValue = (value: unknown) =>
    Buffer.isBuffer(value) && value.length > 0 ? `0x${value.toString("hex")}` : usual(value);
}

/** MariaDB takes `X'80'` for text, which equals no `bit`. It takes `0x80` for a number there, and elsewhere for bytes. */
export const bitKeys: Correction = {
  extend: (Driver) =>
    class extends Driver {
      override setMetadata(metadata: MetadataStorage): void {
        super.setMetadata(metadata);
        quoteBytesAsHex(this.getPlatform());
      }
    },
  guard: (config) => quoteBytesAsHex(config.getPlatform()),
};
