import { mikroOrmReader } from "./mikro-orm.js";
import type { Reader } from "./reader.js";
import { sequelizeReader } from "./sequelize.js";
import { typeormReader } from "./typeorm.js";

const readers: Readonly<Record<string, Reader>> = {
  typeorm: typeormReader,
  "mikro-orm": mikroOrmReader,
  sequelize: sequelizeReader,
};

/** The code of a target with no reader is followed by its files and classes alone. */
export function readerOf(target: string): Reader {
  return (
    readers[target] ?? { packagePrefix: target, referencesMapColumns: false, typeStubs: "", read: () => [] }
  );
}
