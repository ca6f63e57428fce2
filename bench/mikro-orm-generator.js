// The generator to compare with, with two-sided relations. Arguments: a PostgreSQL URL and a folder.
import { EntityGenerator } from "@mikro-orm/entity-generator";
import { MikroORM } from "@mikro-orm/postgresql";

const [clientUrl, path] = process.argv.slice(2);
const orm = await MikroORM.init({
  clientUrl,
  extensions: [EntityGenerator],
  discovery: { warnWhenNoEntities: false },
});
await orm.entityGenerator.generate({ save: true, path, bidirectionalRelations: true });
await orm.close();
