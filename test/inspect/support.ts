import type { Catalog } from "../../src/catalog/catalog.js";
import { adviceContext } from "../../src/inspect/advice/advice-context.js";
import { advise, type AdviceOptions } from "../../src/inspect/advice/advise.js";
import { describeModel } from "../../src/inspect/describe-model.js";
import { formatInspection } from "../../src/inspect/format-inspection.js";
import type { Inspection } from "../../src/inspect/inspection.js";
import type { ModelConfig } from "../../src/normalize/options.js";
import { run } from "../normalize/support.js";

export function inspect(catalog: Catalog, config: ModelConfig = {}, options: AdviceOptions = {}) {
  const { model, warnings } = run(catalog, config);
  return describeModel(catalog, model, warnings, undefined, advise(adviceContext(catalog, model), options));
}

/** The config that a user has who pastes all the suggested lines. */
export function pasted(inspection: Inspection): ModelConfig {
  const [, lines = ""] = formatInspection(inspection, "text").split(/^Suggestions:.*$/m);
  return new Function(`return {${lines}}`)();
}

export const advised = ({ advice }: Inspection) => advice.map(({ code, object }) => `${code} ${object}`);
