import { checkNavigations } from "./checks/navigations.js";
import { checkRoundTrips } from "./checks/round-trip.js";
import { Subject } from "./checks/subject.js";
import { checkValues } from "./checks/values.js";
import { unexplainedForeignKeys, unexplainedStatements } from "./checks/warnings.js";
import { beginWithRows } from "./prepare.js";
import { compile, configure, type Project } from "./project.js";
import { openSession, type Runtime, type Session } from "./session.js";

export interface Build extends Runtime {
  classic?: boolean;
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
  if (build.runner === "tsx") configure(project, build);
  const errors = build.runner === "tsc" ? await compile(project, build) : [];
  if (errors.length > 0) throw new Error(`The output does not compile:\n${errors.slice(0, 20).join("\n")}`);
  const orm = await openSession(project, build);
  try {
    return await work(orm);
  } finally {
    await orm.close();
  }
}

/** Loads the project as built in another way, and compares every navigation there. Returns the problems. */
export function checkBuild(project: Project, build: Build) {
  return withSession(
    project,
    async (orm) => {
      const subject = new Subject(project, orm);
      await orm.begin([]);
      await subject.readEveryEntity();
      await checkNavigations(subject);
      return subject.problems;
    },
    build,
  );
}

/** Runs every check. The database is left as it was. `more` runs last, in the same transaction. */
export function conform(project: Project, more?: (orm: Session) => Promise<void>) {
  return withSession(project, async (orm) => {
    const diff = await orm.diff();
    const empty = await beginWithRows(orm, project.model);
    const subject = new Subject(project, orm);
    await subject.readEveryEntity();
    const compared = await checkNavigations(subject);
    const written = await checkRoundTrips(subject);
    await checkValues(subject, "commonjs");
    await more?.(orm);
    return {
      problems: [
        ...subject.problems,
        ...unexplainedForeignKeys(project),
        ...unexplainedStatements(project, diff),
      ],
      diff,
      /** The tables that have no rows even after seeding. */
      empty,
      leftAlone: await orm.leftAlone(),
      navigations: (await orm.navigations()).sort(),
      counts: { entities: subject.rows.size, navigations: compared, written },
    };
  });
}

export type Report = Awaited<ReturnType<typeof conform>>;
