import { NotSampledError, type CountRows } from "../../catalog/row-sample.js";
import { tableId } from "../../catalog/table-id.js";
import { isWithin } from "../../collections/sets.js";
import { warning, type Warning } from "../../diagnostics/warning.js";
import { uniqueKeys } from "../../normalize/tables/unique-keys.js";
import type { Advice } from "../inspection.js";
import type { AdviceContext } from "./advice-context.js";
import { suggestBaseClass } from "./base-class.js";
import type { Finding, Verdict } from "./finding.js";
import { suggestLookups } from "./lookups.js";
import { suggestOneOf } from "./one-of.js";
import { suggestPolymorphic } from "./polymorphic.js";
import { suggestReferences } from "./references.js";
import { suggestTablePerHierarchy } from "./table-per-hierarchy.js";
import { suggestTablePerType } from "./table-per-type.js";

function linksWithoutKey({ catalog, model }: AdviceContext): Advice[] {
  const owners = model.entities.flatMap(({ navigations }) => navigations).filter(({ owner }) => owner);
  return owners.flatMap((navigation) => {
    if (navigation.kind !== "many-to-many") return [];
    const columns = [...navigation.near.columns, ...navigation.far.columns].map(({ column }) => column);
    if (uniqueKeys(navigation.linkTable, catalog.engine).some((key) => isWithin(key.columns, columns)))
      return [];
    return {
      code: "link-table-without-key",
      object: tableId(catalog, navigation.linkTable),
      message: `This link table has no key, so it can hold a pair twice. Consider a primary key on (${columns.join(", ")}).`,
    };
  });
}

function mutualReferences({ model }: AdviceContext): Advice[] {
  const tableIds = new Map(model.entities.map((entity) => [entity.name, entity.tableId]));
  const edges = new Map<string, { from: string; to: string; columns: string; required: boolean }>();
  for (const { kind, dependent, principal } of model.relationships) {
    const [from = "", to = ""] = [tableIds.get(dependent.entity), tableIds.get(principal.entity)];
    if (kind === "many-to-many" || edges.get(`${from}\0${to}`)?.required) continue;
    edges.set(`${from}\0${to}`, {
      from,
      to,
      columns: dependent.columns.join(", "),
      required: principal.multiplicity === "1",
    });
  }
  return [...edges.values()].flatMap(({ from, to, columns, required }) => {
    const back = from < to ? edges.get(`${to}\0${from}`) : undefined;
    if (!back) return [];
    const consequence =
      required && back.required
        ? "Both keys are required, so neither row can be inserted first unless a constraint is deferred."
        : "These are two relationships. If one was meant, keep one of the keys and make it unique.";
    const message = `It points at ${to} through ${columns}, which points back through ${back.columns}. ${consequence}`;
    return { code: "mutual-references", object: from, message };
  });
}

// Where two could speak of one column or table, the one with the better evidence comes first.
const advisers: readonly ((context: AdviceContext) => Finding[])[] = [
  linksWithoutKey,
  mutualReferences,
  suggestOneOf,
  suggestPolymorphic,
  suggestReferences,
  suggestLookups,
  suggestTablePerType,
  suggestTablePerHierarchy,
  suggestBaseClass,
];

export interface AdviceOptions {
  /** Keep the doubtful advice too. */
  readonly all?: boolean;
  /** Leaves out what the user does not want to hear of, before any rows are read for it. */
  readonly wanted?: (findings: readonly Finding[]) => readonly Finding[];
}

function adviceOf({ code, object, message, config, incomplete, doubtful }: Advice): Advice {
  return {
    code,
    object,
    message,
    ...(config && { config }),
    ...(incomplete && { incomplete }),
    ...(doubtful && { doubtful }),
  };
}

function judged(finding: Finding, { outcome, evidence, revised = finding }: Verdict): Advice {
  const doubtful = finding.doubtful && outcome !== "confirmed";
  if (outcome !== "refuted") return { ...adviceOf({ ...revised, doubtful }), evidence };
  const { code, object, message } = finding;
  return { ...adviceOf({ code, object, message, doubtful }), evidence, refuted: true };
}

/** Those that are shown, which later advisers must respect. */
function accepted(context: AdviceContext, advice: readonly Advice[], { all }: AdviceOptions): Advice[] {
  const shown = advice.filter(({ doubtful }) => all || !doubtful);
  for (const one of shown) context.claim(one);
  return shown;
}

/** Advice from the catalog alone. */
export function advise(context: AdviceContext, options: AdviceOptions = {}): Advice[] {
  const { wanted = (findings) => findings } = options;
  return advisers.flatMap((adviser) => accepted(context, wanted(adviser(context)).map(adviceOf), options));
}

/** Advice that rows have tested, and a warning for each suggestion whose query failed. */
export async function adviseFromRows(
  context: AdviceContext,
  count: CountRows,
  options: AdviceOptions = {},
): Promise<{ advice: Advice[]; warnings: Warning[] }> {
  const { wanted = (findings) => findings } = options;
  const warnings: Warning[] = [];

  async function tested(finding: Finding): Promise<Advice> {
    try {
      return finding.test ? judged(finding, await finding.test(count)) : adviceOf(finding);
    } catch (error) {
      if (!(error instanceof NotSampledError)) throw error;
      const evidence = `It was not sampled, because ${error.message}.`;
      if (error.isFailure) warnings.push(warning("not-sampled", finding.object, evidence));
      return { ...adviceOf(finding), evidence };
    }
  }

  const advice: Advice[] = [];
  for (const adviser of advisers) {
    for (const finding of wanted(adviser(context)))
      advice.push(...accepted(context, [await tested(finding)], options));
  }
  return { advice, warnings };
}
