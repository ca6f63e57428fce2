import { existsSync, readFileSync, realpathSync, statSync, type Stats } from "node:fs";
import { firstBytes } from "../first-bytes.js";

const largestImage = 256 * 1024 * 1024;

// The bytes of the header that say 2 for a write-ahead log and 1 for a rollback journal.
// https://www.sqlite.org/fileformat2.html#file_format_version_numbers
const [writeVersion, readVersion] = [18, 19];

/**
 * A copy in memory of a WAL database that nobody has open. Even a read-only connection to the file itself
 * would leave -wal and -shm files behind, and would fail in a folder that it cannot write to.
 */
export function idleWalImage(path: string, before: Stats): Buffer | undefined {
  const isIdle = (): boolean => !existsSync(`${realpathSync(path)}-wal`);
  if (before.size > largestImage || !isIdle() || firstBytes(path, 20)[readVersion] !== 2) return undefined;
  const image = readFileSync(path);
  if (!isIdle() || statSync(path).mtimeMs !== before.mtimeMs) return undefined;
  return image.fill(1, writeVersion, readVersion + 1);
}
