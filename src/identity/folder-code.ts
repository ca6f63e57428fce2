import { isUtf8 } from "node:buffer";
import { posix } from "node:path";
import { memoize, once } from "../collections/memoize.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import { contentHash } from "../sync/content-hash.js";
import { unpackText, type FileRecord } from "../sync/manifest.js";
import type { OutputFolder } from "../sync/output-folder.js";
import { isAsRecorded } from "../sync/recorded-module.js";
import type { FolderSurvey } from "../sync/survey-folder.js";
import { importedName, readImports } from "../sync/syntax/read-imports.js";
import {
  declaredName,
  entityIn,
  namesOf,
  plainCode,
  readCodeFile,
  type ClassCode,
  type CodeFile,
  type EntityCode,
} from "./code-file.js";
import { recordsByEntity } from "./place-files.js";
import type { MappedMember, Mapping, Reader } from "./readers/reader.js";

/** An entity of the last run, as it was generated and as the user has it. */
export interface TrackedEntity {
  readonly name: string;
  readonly base: EntityCode;
  readonly user: EntityCode;
}

/** What a class has from the classes that it extends. */
export interface Inherited {
  readonly members: readonly MappedMember[];
  /** False if one of them cannot be read, and so may map any column. */
  readonly isKnown: boolean;
}

function isSameTable(one: Mapping, other: Mapping): boolean {
  return one.table !== undefined && one.table.text === other.table?.text && one.schema === other.schema;
}

function hasSameMembers(one: ClassCode, other: ClassCode): boolean {
  const names = namesOf(other.members);
  return one.members.filter(({ name }) => names.has(name.text)).length * 2 > one.members.length;
}

function hasSameCode(file: CodeFile, one: ClassCode, otherFile: CodeFile, other: ClassCode): boolean {
  const unnamed = (source: CodeFile, { name, members }: ClassCode): string[] =>
    members.map(({ node }) => plainCode(source, node).replaceAll(name, ""));
  const present = new Set(unnamed(otherFile, other));
  return one.members.length > 1 && unnamed(file, one).every((member) => present.has(member));
}

/** The code in an output folder and in its manifest. Each file is parsed when it is first asked for. */
export class FolderCode {
  readonly records: ReadonlyMap<string, FileRecord>;
  /** The recorded paths of each entity, that of its class first. */
  readonly paths: ReadonlyMap<string, readonly string[]>;
  /** Where the user has moved files since the last run, by their recorded paths. */
  readonly moved = new Map<string, string>();

  constructor(
    readonly folder: OutputFolder,
    readonly survey: FolderSurvey,
    readonly reader: Reader,
  ) {
    this.records = folder.manifest?.files ?? new Map();
    this.paths = recordsByEntity(this.records);
    // A mapping names its table, and then tells what its class is called.
    for (const path of [...survey.missing].sort((a, b) => b.length - a.length)) {
      const found = this.#findMoved(path);
      if (found !== undefined) this.moved.set(path, found);
    }
  }

  textAt(path: string): string | undefined {
    const entry = this.folder.look(path);
    return entry.kind === "file" && isUtf8(entry.bytes) ? entry.bytes.toString() : undefined;
  }

  recordedText(path: string): string | undefined {
    const record = this.records.get(path);
    return record && unpackText(record);
  }

  read(path: string, text: string | undefined): CodeFile | undefined {
    return text === undefined ? undefined : readCodeFile(path, text, this.reader);
  }

  readonly onDisk = memoize((path: string) => this.read(path, this.textAt(path)));
  readonly recorded = memoize((path: string) => this.read(path, this.recordedText(path)));

  /** The user's version of a recorded file, wherever it lies. */
  userFile(recordedPath: string): CodeFile | undefined {
    return this.onDisk(this.moved.get(recordedPath) ?? recordedPath);
  }

  isTouched(recordedPath: string): boolean {
    return this.survey.edited.has(recordedPath) || this.moved.has(recordedPath);
  }

  /** Whether the user has moved the file at any time, or done more to it than a formatter does. */
  isUsersOwn(recordedPath: string): boolean {
    const record = this.records.get(recordedPath);
    if (!record) return false;
    if (record.generatedAs !== undefined || this.moved.has(recordedPath)) return true;
    return (
      this.isTouched(recordedPath) && !isAsRecorded(recordedPath, this.textAt(recordedPath) ?? "", record)
    );
  }

  /** The files that are the user's own, and no moved ones. */
  ownPaths(): string[] {
    const moved = new Set(this.moved.values());
    return [...this.survey.unrecorded.keys()].filter((path) => !moved.has(path));
  }

  readonly touchedEntities = once(() =>
    [...this.paths].flatMap(([name, paths]) =>
      paths.some((path) => this.isTouched(path)) ? this.entity(name) : [],
    ),
  );

  readonly entity = memoize((name: string): TrackedEntity => {
    const paths = this.paths.get(name) ?? [];
    const base = entityIn(paths.map(this.recorded), name);
    const files = paths.map((path) => this.userFile(path));
    const named = entityIn(files, name);
    const others = named.mappingFile?.mappings ?? [];
    const isNew = (one: Mapping): boolean => one.hasTable === base.mapping?.hasTable;
    const mapping =
      others.find(
        (one) => base.mapping && isSameTable(base.mapping, one) && (!named.mapping || one === named.mapping),
      ) ??
      named.mapping ??
      (others.length === 1 ? others.find(isNew) : undefined);
    const classes = named.classFile?.classes ?? [];
    const declaration =
      classes.find((one) => one.name === mapping?.className) ??
      named.declaration ??
      classes.find((one) => base.declaration && hasSameMembers(base.declaration, one));
    return { name, base, user: { ...named, mapping, declaration } };
  });

  /** The file that `file` imports a name from, or `file` itself if it declares it. */
  origin(file: CodeFile, name: string): CodeFile | "package" | undefined {
    const binding = readImports(file).find(({ local }) => local === name);
    if (!binding) return file;
    if (binding.module.startsWith(this.reader.packagePrefix)) return "package";
    const path = posix.join(posix.dirname(file.path), binding.module.replace(/\.[jt]s$/, ""));
    return binding.module.startsWith(".") ? this.onDisk(`${path}.ts`) : undefined;
  }

  inherited(file: CodeFile | undefined, declaration: ClassCode | undefined, depth = 0): Inherited {
    const name = declaration?.parent;
    const origin = file && name !== undefined ? this.origin(file, name) : "package";
    if (origin === "package") return { members: [], isKnown: true };
    const parent = entityIn([origin], importedName(file ? readImports(file) : [], name ?? ""));
    if (!parent.declaration || depth > 20) return { members: [], isKnown: false };
    const above = this.inherited(origin, parent.declaration, depth + 1);
    return { members: [...(parent.mapping?.members ?? []), ...above.members], isKnown: above.isKnown };
  }

  #findMoved(path: string): string | undefined {
    const { hash, entity } = this.records.get(path) ?? {};
    const base = this.survey.unrecorded.size > 0 ? this.recorded(path) : undefined;
    if (!base) return undefined;
    const [declaration, mapping] = [base.classes[0], base.mappings[0]];
    const lastPath = this.paths.get(entity ?? "")?.at(-1) ?? path;
    const mapped = lastPath === path ? undefined : this.userFile(lastPath)?.mappings[0]?.className;
    const declared = base.file.statements.map(declaredName).filter(Boolean);
    const isSameName = (other: string): boolean => posix.basename(other) === posix.basename(path);
    const has = (test: (file: CodeFile) => boolean) => (other: string) => {
      const file = this.onDisk(other);
      return file !== undefined && test(file);
    };
    const ofEntity = mapping
      ? [
          has((file) => file.mappings.some(({ className }) => className === entity)),
          has((file) => file.mappings.some((one) => isSameTable(mapping, one))),
        ]
      : [has((file) => file.classes.some(({ name }) => name === entity || name === mapped))];
    const isAlike = has((file) =>
      entity === undefined || !declaration
        ? file.file.statements.some((node) => declared.includes(declaredName(node)))
        : file.classes.some((one) => hasSameMembers(declaration, one)),
    );
    const tests = [
      (other: string) => contentHash(this.survey.unrecorded.get(other) ?? "") === hash,
      ...(entity === undefined ? [] : ofEntity),
      (other: string) => isSameName(other) && (isAlike(other) || !this.onDisk(other)),
      // A plain class that is renamed too has only its properties to be known by.
      ...(declaration && !mapping
        ? [has((file) => file.classes.some((one) => hasSameCode(base, declaration, file, one)))]
        : []),
    ];
    const own = this.ownPaths();
    for (const test of tests) {
      const candidates = own.filter(test);
      const [found, rival] = candidates.some(isSameName) ? candidates.filter(isSameName) : candidates;
      if (rival === undefined && found !== undefined) return found;
      if (rival === undefined) continue;
      throw new TablewrightError(
        `${path} is gone, and both ${found} and ${rival} could be what became of it.`,
        {
          hint: "Move the one that is not out of the output folder for one run.",
        },
      );
    }
    return undefined;
  }
}
