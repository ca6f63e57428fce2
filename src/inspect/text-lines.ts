import type { Warning } from "../diagnostics/warning.js";
import type { Relationship, RelationshipEnd } from "../model/relationship.js";
import { configLines } from "./config-lines.js";
import type { Advice, InspectedEntity, Inspection } from "./inspection.js";

function section(title: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ["", title, ...lines.map((line) => `  ${line}`)];
}

function entityLines(entity: InspectedEntity): string[] {
  const facts = [
    `${entity.kind} ${entity.table}`,
    entity.key.length === 0 ? "no key" : `key ${entity.key.join(" + ")}`,
    ...(entity.readOnly ? ["read-only"] : []),
    ...(entity.parent === undefined ? [] : [`inherits from ${entity.parent}`]),
  ];
  const accessors = entity.accessors.map(({ name, targets }) => `  accessor ${name}: ${targets.join(" | ")}`);
  return [`${entity.name}: ${facts.join(", ")}`, ...accessors];
}

function endText({ entity, navigation }: RelationshipEnd): string {
  return navigation === undefined ? entity : `${entity}.${navigation}`;
}

const origins = { "foreign-key": "", config: " (from the config)", inferred: " (inferred)" };

function relationshipLines({ kind, principal, dependent, reason, origin }: Relationship): string[] {
  return [
    `${endText(principal)}  ${principal.multiplicity} -- ${dependent.multiplicity}  ${endText(dependent)}`,
    `  ${kind}: ${reason}${origins[origin]}`,
  ];
}

function noteLine({ code, object, message }: Warning): string {
  return `${object}: ${message} [${code}]`;
}

function adviceLines(advice: Advice): string[] {
  return [noteLine(advice), ...(advice.evidence === undefined ? [] : [`  ${advice.evidence}`])];
}

export function textLines({ database, entities, relationships, advice, warnings }: Inspection): string[] {
  return [
    `${database.product} ${database.version}`,
    ...section(`Entities (${entities.length})`, entities.flatMap(entityLines)),
    ...section(`Relationships (${relationships.length})`, relationships.flatMap(relationshipLines)),
    ...section("Warnings", warnings.map(noteLine)),
    ...section("Advice", advice.filter(({ config, refuted }) => !config && !refuted).flatMap(adviceLines)),
    ...section("Refuted by the rows", advice.filter(({ refuted }) => refuted).flatMap(adviceLines)),
    ...section("Suggestions: paste those that are true into the config", configLines(advice)),
  ];
}
