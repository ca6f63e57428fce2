import { plainRefusal } from "./checks/subject.js";
import { checkValues } from "./checks/values.js";
import { unexplainedForeignKeys, unexplainedStatements } from "./checks/warnings.js";
import { checkLaws, restoreIndexes } from "./laws/laws.js";
import { compile, configure, type Project } from "./project.js";
import { openSession, type Runtime, type Session } from "./session.js";

export interface Build extends Runtime {
  classic?: boolean;
  /** An earlier session has compiled the project in the same way. */
  isCompiled?: boolean;
}

export const usualBuild: Build = { moduleSystem: "esm", runner: "tsc" };

/** With the usual one, every way to build and run. */
export const otherBuilds: Build[] = [
  { moduleSystem: "commonjs", runner: "tsc" },
  { moduleSystem: "esm", runner: "tsx" },
  { moduleSystem: "commonjs", runner: "tsx" },
];

/** Builds the project, and gives `work` the ORM loaded from it. Compiler errors throw. */
export async function withSession<Result>(
  project: Project,
  work: (orm: Session) => Promise<Result>,
  build: Build = usualBuild,
) {
  const compiles = build.runner === "tsc" && !build.isCompiled;
  if (!compiles) configure(project, build);
  const errors = compiles ? await compile(project, build) : [];
  if (errors.length > 0) throw new Error(`The output does not compile:\n${errors.slice(0, 20).join("\n")}`);
  const orm = await openSession(project, build);
  try {
    return await work(orm);
  } finally {
    await orm.close();
    await restoreIndexes(project);
  }
}

/** Loads the project as built in another way, and checks its reads there. Returns the problems. */
export function checkBuild(project: Project, build: Build) {
  return withSession(
    project,
    async (orm) => (await checkLaws(project, orm, { readsOnly: true })).subject.problems,
    build,
  );
}

/** Runs every check. The database is left as it was. `more` runs last, in the same transaction. */
export function conform(project: Project, more?: (orm: Session) => Promise<void>) {
  return withSession(project, async (orm) => {
    const diff = await orm.diff();
    const { subject, unseeded, counts } = await checkLaws(project, orm);
    await checkValues(subject, "commonjs");
    await more?.(orm);
    return {
      problems: [
        ...new Set(subject.problems),
        ...unexplainedForeignKeys(project),
        ...unexplainedStatements(project, diff),
      ],
      refused: [...new Set(subject.refused)],
      diff,
      /** The tables that have fewer than three rows even after seeding, each with the reason. */
      unseeded,
      leftAlone: await orm.leftAlone(),
      navigations: (await orm.navigations()).sort(),
      counts,
      operations: subject.operations,
    };
  });
}

export type Report = Awaited<ReturnType<typeof conform>>;

/**
 * Checks the laws under a data source of the user's own. Each operation must be right or ask for the generated data
 * source, and a migration must drop and rebuild nothing.
 */
export async function conformPlainly(project: Project, { isCompiled = false } = {}) {
  const isRefusal = (error: Error) => plainRefusal.test(error.message.split("\n    at ")[0]!);
  const checked = withSession(
    project,
    async (orm) => {
      const diff = await orm.diff().catch((error) => (isRefusal(error) ? [] : Promise.reject(error)));
      const harmful = diff.filter((sql) => /\bdrop\b|temporary_|__temp/i.test(sql));
      const { subject, counts } = await checkLaws(project, orm, { isPlain: true });
      const problems = [...new Set(subject.problems), ...harmful.map((sql) => `diff: ${sql}`)];
      return { problems, refused: [...new Set(subject.refused)], diff, entities: counts.entities };
    },
    { ...usualBuild, isPlain: true, isCompiled },
  );
  const atStart = { problems: [] as string[], refused: ["start"], diff: [] as string[], entities: 0 };
  return checked.catch((error) => (isRefusal(error) ? atStart : Promise.reject(error)));
}
