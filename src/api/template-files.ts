import type { Model } from "../model/model.js";
import type { Renderer } from "../render/renderer.js";
import type { TemplateSet } from "../render/templates/template-set.js";
import type { GeneratedFile } from "../sync/generated-file.js";

/** The files of the user's own templates. One that comes out blank is not written. */
export function templateFiles(model: Model, { newFiles }: TemplateSet, renderer: Renderer): GeneratedFile[] {
  return newFiles.flatMap(({ name: template }) => {
    const isPerEntity = /\[(file|name)\]/.test(template);
    return (isPerEntity ? model.entities : [undefined]).flatMap((entity) => {
      const path = template.replace(
        /\[(file|name)\]/g,
        (_, part) => (part === "file" ? entity?.fileName : entity?.name) ?? "",
      );
      const text = renderer.newFile(template, path, entity?.name);
      return text.trim() === "" ? [] : [{ path, mode: "whole", text: () => text } as const];
    });
  });
}
