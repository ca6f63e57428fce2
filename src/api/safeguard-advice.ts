import type { Advice } from "../inspect/inspection.js";
import type { RareValueFinding } from "../inspect/rare-values.js";
import type { Model } from "../model/model.js";
import type { Target, TargetOptions } from "../targets/target.js";

/** Each finding, with the `safeguards` line for it if the target has one that the entity does not get yet. */
export function safeguardAdvice(
  findings: readonly RareValueFinding[],
  model: Model,
  target: Target,
  options: TargetOptions,
): Advice[] {
  const { safeguards: choice } = options;
  const guarding = (target.safeguards ?? []).filter(({ guardsAgainst }) => guardsAgainst);
  const only = guarding.map(({ name }) => name);
  const possible =
    findings.length > 0 && "only" in choice
      ? target.build(model, { ...options, safeguards: { only } }).safeguards
      : [];
  const listed = "only" in choice ? choice.only : [];
  const lacking = (possible ?? []).filter(
    ({ name, reason }) => reason === undefined && !listed.includes(name),
  );
  return findings.map(({ entities, ...advice }) => {
    const names = guarding
      .filter(({ guardsAgainst }) => guardsAgainst?.includes(advice.code))
      .filter(({ name }) => lacking.some((use) => use.name === name && entities.includes(use.entity)))
      .map(({ name }) => name);
    return names.length === 0 ? advice : { ...advice, config: { safeguards: [...listed, ...names] } };
  });
}
