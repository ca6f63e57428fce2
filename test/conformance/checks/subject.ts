import type { Entity, Property } from "../../../src/model/entity.js";
import { ModelIndex } from "../../../src/targets/shared/model-index.js";
import type { Instance } from "../adapter.js";
import type { Project } from "../project.js";
import type { Session } from "../session.js";
import { inSavepoint, sqlFor } from "../sql.js";

/** What the checks work on, and where they note what is wrong. */
export class Subject {
  readonly problems: string[] = [];
  readonly index;
  readonly sql;
  /** The first rows of each entity that could be read. */
  readonly rows = new Map<Entity, Instance[]>();

  constructor(
    readonly project: Project,
    readonly orm: Session,
  ) {
    this.index = new ModelIndex(project.model);
    this.sql = sqlFor(project.model);
  }

  /** Whether generation warned of the object with a code that ends so. */
  isWarned(object: string, codeEnd: string) {
    return this.project.warnings.some(
      (warning) => warning.object === object && warning.code.endsWith(codeEnd),
    );
  }

  /** An ORM has no property for a column that it cannot name. */
  isReachable({ tableId }: Entity, { column }: Property) {
    return !this.isWarned(`${tableId}.${column.name}`, "unreachable-column");
  }

  /** With those that a table-per-hierarchy subclass inherits. */
  propertiesOf(entity: Entity) {
    return [...(this.index.tableParent(entity)?.properties ?? []), ...entity.properties];
  }

  /** Runs one check, undoes what it wrote, and notes the problem that it returns or throws. */
  async check(what: string, work: () => Promise<string | undefined>) {
    const problem = await inSavepoint(this.orm, work).catch((error: Error) => error.message.slice(0, 600));
    if (problem) this.problems.push(`${what}: ${problem}`);
  }

  async readEveryEntity() {
    for (const entity of this.project.model.entities) {
      if (this.isWarned(entity.tableId, "unreachable-table")) continue;
      await this.check(`read ${entity.name}`, async () => {
        this.rows.set(entity, await this.orm.find(entity.name, { limit: 100 }));
        return undefined;
      });
    }
  }
}

/** Describes how two lists of lines differ, if they do. */
export function difference(actual: string[], expected: string[]) {
  const [got, wanted] = [actual.toSorted(), expected.toSorted()];
  const position =
    got.length > wanted.length
      ? got.findIndex((line, at) => line !== wanted[at])
      : wanted.findIndex((line, at) => line !== got[at]);
  if (position < 0) return undefined;
  return `${got.length} rows for ${wanted.length}; got ${got[position]} where ${wanted[position]} was expected`;
}
