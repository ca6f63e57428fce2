import { codeOf, messageOf } from "../diagnostics/message-of.js";

/** A failure in the user's terms. Neither part holds any text from the connection string. */
export interface Explanation {
  readonly problem: string;
  readonly hint: string;
}

/** An explanation, and a pattern for the codes and messages of the errors that it explains. */
export type Rule = readonly [pattern: RegExp, problem: string, hint: string];

/** Drivers wrap the errors of the socket, and Node bundles those of a host with several addresses. */
function withCauses(error: unknown): unknown[] {
  const errors = new Set([error]);
  for (const each of errors) {
    if (each instanceof Error && each.cause !== undefined) errors.add(each.cause);
    if (each instanceof AggregateError) for (const inner of each.errors) errors.add(inner);
  }
  return [...errors];
}

/** The first rule that fits. A pattern sees a line `CODE message` for the error and for each of its causes. */
export function explainBy(rules: readonly Rule[], error: unknown): Explanation | undefined {
  const lines = withCauses(error).map((each) => `${codeOf(each) ?? ""} ${messageOf(each)}`);
  const rule = rules.find(([pattern]) => lines.some((line) => pattern.test(line)));
  return rule && { problem: rule[1], hint: rule[2] };
}
