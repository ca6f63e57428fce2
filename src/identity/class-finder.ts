import { Project, ts } from "ts-morph";
import { once } from "../collections/memoize.js";
import { withoutExtension } from "../sync/imported-files.js";
import type { FolderCode } from "./folder-code.js";

function classesOf(type: ts.Type): string[] {
  if (type.isUnionOrIntersection()) return type.types.flatMap(classesOf);
  return type.isClass() ? [type.symbol.name, ...(type.getBaseTypes() ?? []).flatMap(classesOf)] : [];
}

/**
 * Tells the class of the object in `order.customer.email`, given where `email` starts. That takes the compiler,
 * which is loaded with the folder's code only if the user's own code reads a property that is renamed.
 */
export function classFinder(code: FolderCode): (path: string, position: number) => string[] {
  const project = once(() => {
    const compilerOptions = {
      lib: ["lib.es2022.d.ts"],
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
    };
    const made = new Project({ useInMemoryFileSystem: true, compilerOptions });
    made.createSourceFile("/stubs.d.ts", code.reader.typeStubs);
    for (const path of [...code.records.keys(), ...code.survey.unrecorded.keys()]) {
      const text =
        withoutExtension(path) === path || path.startsWith("support/") ? undefined : code.textAt(path);
      if (text !== undefined) made.createSourceFile(`/code/${path}`, text.replace(/^\uFEFF/, ""));
    }
    return made;
  });
  return (path, position) => {
    const access = project()
      .getSourceFile(`/code/${path}`)
      ?.getDescendantAtPos(position)
      ?.getParent()?.compilerNode;
    if (!access || !ts.isPropertyAccessExpression(access)) return [];
    const checker = project().getTypeChecker().compilerObject;
    return classesOf(
      checker.getApparentType(checker.getNonNullableType(checker.getTypeAtLocation(access.expression))),
    );
  };
}
