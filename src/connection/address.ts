/** Takes `db`, `db:5432`, `::1` or `[::1]:5432` apart. A port beside the host beats `otherPort`. */
export function addressOf(text: string, otherPort: string | undefined): { host: string; port?: number } {
  const isWhole = /^\/|^[\da-f]*:[\da-f]*:[\da-f:.]*(%\w+)?$/i.test(text);
  const [, host = text, port = otherPort] = isWhole ? [] : (/^(\[.*\]|[^:]*)(?::(.+)?)?$/.exec(text) ?? []);
  const address = { host: host.replace(/^\[(.*)\]$/, "$1") || "localhost" };
  if (port === undefined) return address;
  if (!/^\d+$/.test(port) || Number(port) < 1 || Number(port) > 65535) {
    throw new Error("The port must be a number from 1 to 65535.");
  }
  return { ...address, port: Number(port) };
}
