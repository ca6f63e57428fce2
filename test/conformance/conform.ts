import { unexpected, type Outcome } from "./checks/expected.js";
import { plainRefusal, type Subject } from "./checks/subject.js";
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
    async (orm) => {
      const { problems, refused } = (await checkLaws(project, orm, { readsOnly: true })).subject;
      return [...problems, ...refused.map((what) => `refused: ${what}`)];
    },
    build,
  );
}

/** A statement is named by its beginning, which says what it does to which object. */
function outcomeOf({ refused, skipped, operations }: Subject, diff: string[]): Outcome {
  const statements = diff.map((sql) => sql.split(/ \(| select /)[0]!);
  return { refused: [...new Set(refused)], skipped: [...new Set(skipped)], statements, operations };
}

/** Runs every check. The database is left as it was. `more` runs last, in the same transaction. */
export function conform(project: Project, more?: (orm: Session) => Promise<void>) {
  return withSession(project, async (orm) => {
    const diff = await orm.diff();
    const { subject, unseeded, counts } = await checkLaws(project, orm);
    await checkValues(subject, "commonjs");
    await more?.(orm);
    const outcome = outcomeOf(subject, diff);
    const problems = [
      ...new Set(subject.problems),
      ...unexplainedForeignKeys(project),
      ...unexplainedStatements(project, diff),
    ];
    return {
      problems: [...problems, ...unexpected(project, outcome, { isSound: subject.problems.length === 0 })],
      refused: outcome.refused,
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
 * Checks the laws under a data source of the user's own. Each operation must be right, or be on record as one that asks
 * for the generated data source. A migration must drop and rebuild nothing.
 */
export function conformPlainly(project: Project, { isCompiled = false } = {}) {
  return withSession(
    project,
    async (orm) => {
      const diff = await orm.diff().catch((error: Error) => {
        if (!plainRefusal.test(error.message.split("\n    at ")[0]!)) throw error;
      });
      const harmful = (diff ?? []).filter((sql) => /\bdrop\b|temporary_|__temp/i.test(sql));
      const { subject, counts } = await checkLaws(project, orm, { isPlain: true });
      if (!diff) subject.refused.push("diff");
      const outcome = outcomeOf(subject, diff ?? []);
      const problems = [...new Set(subject.problems), ...harmful.map((sql) => `diff: ${sql}`)];
      problems.push(
        ...unexpected(project, outcome, { isPlain: true, isSound: subject.problems.length === 0 }),
      );
      return { problems, refused: outcome.refused, diff: diff ?? [], entities: counts.entities };
    },
    { ...usualBuild, isPlain: true, isCompiled },
  );
}
