import { z } from "zod";
import { didYouMean } from "../diagnostics/did-you-mean.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];

function pathText(path: Path): string {
  const steps = path.map((key) =>
    typeof key === "string" && /^\w+$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`,
  );
  return steps.join("").replace(/^\./, "") || "the top level";
}

/** The keys that the schema allows in the object at `path`. */
function keysAt(schema: unknown, path: Path): string[] {
  const [step, ...rest] = path;
  if (schema instanceof z.ZodOptional) return keysAt(schema.unwrap(), path);
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => keysAt(option, path));
  if (schema instanceof z.ZodArray) return keysAt(schema.element, rest);
  if (schema instanceof z.ZodRecord) return keysAt(schema.valueType, rest);
  if (!(schema instanceof z.ZodObject)) return [];
  return step === undefined ? Object.keys(schema.shape) : keysAt(schema.shape[String(step)], rest);
}

/** What an alternative of a union wanted, if the value is not even of its kind. */
function expectation([issue]: readonly Issue[]): string | undefined {
  if (issue?.path.length !== 0) return undefined;
  if (issue.code === "invalid_type") return issue.expected === "record" ? "object" : issue.expected;
  return issue.code === "invalid_value"
    ? issue.values.map((value) => JSON.stringify(value)).join(", ")
    : undefined;
}

/** Sentences for one issue. They never quote a value, which could be a connection string. */
function problemsOf(issue: Issue, parent: Path, schema: z.ZodType): string[] {
  const path = [...parent, ...issue.path];
  if (issue.code === "unrecognized_keys") {
    const known = keysAt(schema, path);
    return issue.keys.map((key) => {
      const advice = didYouMean(key, known) ?? `The keys are ${[...new Set(known)].join(", ")}.`;
      return `${pathText([...path, key])}: unknown key. ${advice}`;
    });
  }
  if (issue.code === "invalid_union" && issue.errors.length > 0) {
    const nearest = issue.errors.find((alternative) => expectation(alternative) === undefined);
    if (nearest) return nearest.flatMap((inner) => problemsOf(inner, path, schema));
    return [`${pathText(path)}: expected ${issue.errors.map(expectation).join(" or ")}`];
  }
  return [`${pathText(path)}: ${issue.message.replace(/^Invalid (input|option): /, "")}`];
}

/** Throws an error that lists what is wrong with the value, each problem with its path. */
export function validate(schema: z.ZodType, value: unknown, what: string): void {
  const { error } = schema.safeParse(value);
  if (!error) return;
  const problems = error.issues.flatMap((issue) => problemsOf(issue, [], schema)).slice(0, 20);
  throw new TablewrightError(`Invalid ${what}:\n${problems.map((problem) => `  ${problem}`).join("\n")}`, {
    hint: "docs/configuration.md describes each key.",
  });
}
