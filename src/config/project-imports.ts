import { createRequire } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import type { Config } from "./config.js";
import { fieldsOf, isFile, nearestFile, readProjectFile, type Fields } from "./project-files.js";

export type ImportExtension = NonNullable<Config["importExtension"]>;

interface TsConfig {
  readonly options: Fields;
  /** `include` and `files` as absolute globs, where the config or one that it extends has them. */
  readonly covers?: readonly string[] | undefined;
}

export interface ProjectImports {
  readonly extension: ImportExtension;
  /** Why a file that has a say could not be read. */
  readonly problems: readonly string[];
}

function textsIn(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === "string");
}

/** The file that `extends` names: by its path, with or without `.json`, or in a package. */
function findBase(name: string, from: string): string | undefined {
  const path = name.replaceAll("\\", "/");
  if (/^(\.\.?(\/|$)|\/|[a-z]:)/i.test(path))
    return [path, `${path}.json`].map((one) => resolve(dirname(from), one)).find(isFile);
  for (const candidate of [path, `${path}/tsconfig.json`]) {
    try {
      const found = createRequire(from).resolve(candidate);
      if (found.endsWith(".json")) return found;
    } catch {
      // The next spelling may serve.
    }
  }
  return undefined;
}

/** Reads what it can of the project's files, and notes what it cannot. */
class ProjectReader {
  readonly problems = new Set<string>();

  json(path: string): Fields {
    try {
      return readProjectFile(path);
    } catch (error) {
      if (!(error instanceof TablewrightError)) throw error;
      this.problems.add(error.message);
      return {};
    }
  }

  /** With all that it extends. */
  config(path: string, waiting: readonly string[] = []): TsConfig {
    const json = this.json(path);
    const bases = textsIn(json.extends).flatMap((name) => {
      const base = findBase(name, path);
      if (base !== undefined && !waiting.includes(base)) return this.config(base, [...waiting, path]);
      this.problems.add(`${path} extends "${name}", which ${base ? "extends it in turn" : "was not found"}.`);
      return [];
    });
    const hasList = json.include !== undefined || json.files !== undefined;
    const own = [...textsIn(json.include), ...textsIn(json.files)].map((glob) =>
      resolve(dirname(path), glob),
    );
    return {
      options: Object.assign(
        {},
        ...bases.map(({ options }) => options),
        fieldsOf(json.compilerOptions),
      ) as Fields,
      covers: hasList ? own : bases.findLast(({ covers }) => covers)?.covers,
    };
  }

  /** The config that compiles the folder. That of Vite or Nx has no files, and only refers to those that do. */
  configFor(folder: string, path: string): TsConfig {
    const config = this.config(path);
    if (config.covers?.length !== 0) return config;
    const referenced = [this.json(path).references]
      .flat()
      .flatMap((reference) => textsIn(fieldsOf(reference).path))
      .map((name) => resolve(dirname(path), name))
      .map((one) => (isFile(one) ? one : join(one, "tsconfig.json")));
    const reaches = (glob: string): boolean => !relative(glob.replace(/\*.*/, ""), folder).startsWith("..");
    const compiling = referenced.find((one) => (this.config(one).covers ?? [dirname(one)]).some(reaches));
    return compiling === undefined ? config : this.config(compiling);
  }
}

function extensionFor(options: Fields, isEsm: boolean): ImportExtension {
  if (options.allowImportingTsExtensions || options.rewriteRelativeImportExtensions) return ".ts";
  const [module, resolution] = [options.module, options.moduleResolution].map((one) =>
    String(one).toLowerCase(),
  );
  // CommonJS needs no ending, and ts-node and Jest find no `seed.ts` for `seed.js`.
  if (!isEsm || module === "commonjs") return "";
  // What tsc emits as ESM may be run by Node, which needs the ending whatever the compiler accepts.
  const isBundled = resolution === "bundler" || module === "preserve";
  return isBundled && (options.noEmit || options.emitDeclarationOnly) ? "" : ".js";
}

/** How the project around the folder ends a relative import, by its nearest tsconfig.json and package.json. */
export function projectImports(folder: string): ProjectImports {
  const reader = new ProjectReader();
  const tsconfig = nearestFile(folder, "tsconfig.json");
  const packageJson = nearestFile(folder, "package.json");
  if (tsconfig === undefined && packageJson === undefined) return { extension: ".js", problems: [] };
  const options = tsconfig === undefined ? {} : reader.configFor(folder, tsconfig).options;
  const isEsm = packageJson !== undefined && reader.json(packageJson).type === "module";
  return { extension: extensionFor(options, isEsm), problems: [...reader.problems] };
}
