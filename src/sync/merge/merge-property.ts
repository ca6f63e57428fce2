import { ts } from "ts-morph";
import { hashSyntax } from "../syntax/hash-syntax.js";
import { commentsIn, spanOf, textOf, type ParsedSource } from "../syntax/parse-source.js";
import type { Part, RecordedPart } from "../syntax/part.js";
import type { MergeContext } from "./merge-context.js";

interface Fragment {
  readonly text: string;
  /** The same for any formatting. */
  readonly meaning: string;
}

/** A property's declaration, in the fragments that may change apart from each other. */
interface Declaration {
  /** Its modifiers, name and `!` or `?`. */
  readonly head: Fragment;
  /** A generic type around the rest, such as `CreationOptional`. */
  readonly wrapper: Fragment;
  readonly type: Fragment;
  readonly nullability: Fragment;
  readonly initializer: Fragment;
}

const plain = (text: string): Fragment => ({ text, meaning: text.replace(/\s/g, "") });

const isNull = (type: ts.TypeNode): boolean =>
  ts.isLiteralTypeNode(type) && type.literal.kind === ts.SyntaxKind.NullKeyword;

function wrapperOf(type: ts.TypeNode | undefined): [name: string, inner: ts.TypeNode] | undefined {
  if (!type || !ts.isTypeReferenceNode(type) || !ts.isIdentifier(type.typeName)) return undefined;
  const [inner, ...more] = type.typeArguments ?? [];
  return inner && more.length === 0 ? [type.typeName.text, inner] : undefined;
}

function propertyOf(part: RecordedPart): ts.PropertyDeclaration | undefined {
  const { node } = part as Partial<Part>;
  return node && ts.isPropertyDeclaration(node) ? node : undefined;
}

function readDeclaration(
  source: ParsedSource,
  part: RecordedPart,
  wrappers: readonly unknown[],
): Declaration | undefined {
  const node = propertyOf(part);
  const { bodyStart } = part as Part;
  // A comment inside belongs to no one fragment.
  if (!node?.type || commentsIn(source, bodyStart, node.end).length > 0) return undefined;
  const fragment = (nodes: readonly ts.Node[], before = ""): Fragment => ({
    text: nodes.map((one) => before + textOf(source, spanOf(source, one))).join(" | "),
    meaning: nodes.map((one) => hashSyntax(source, one, [], () => false)).join(),
  });
  const found = wrapperOf(node.type);
  const [wrapper, type] = found && wrappers.includes(found[0]) ? found : ["", node.type];
  const options = ts.isUnionTypeNode(type) ? type.types : [type];
  const rest = options.filter((option) => !isNull(option));
  if (rest.length === 0 || ts.isFunctionTypeNode(type) || ts.isConditionalTypeNode(type)) return undefined;
  return {
    head: plain(source.text.slice(bodyStart, node.type.pos)),
    wrapper: plain(wrapper),
    type: fragment(rest),
    nullability: plain(options.some(isNull) ? " | null" : ""),
    initializer: fragment(node.initializer ? [node.initializer] : [], " = "),
  };
}

/**
 * A property that both sides changed, where they changed different things: the user its type, say, and the
 * schema whether it can be null. Undefined if they changed the same thing.
 */
export function mergeProperty(
  context: MergeContext,
  base: RecordedPart,
  user: Part,
  generated: Part,
): string | undefined {
  const wrappers = [base, generated].map((part) => wrapperOf(propertyOf(part)?.type)?.[0]);
  const old = readDeclaration(context.base, base, wrappers);
  const yours = readDeclaration(context.user, user, wrappers);
  const theirs = readDeclaration(context.generated, generated, wrappers);
  if (!old || !yours || !theirs) return undefined;
  // A wrapper may need more options in the union for the same values, which is no new type.
  const [narrow, wide] = (theirs.wrapper.text ? [old, theirs] : [theirs, old]).map(({ type }) =>
    type.meaning.split(","),
  );
  const isRespelled =
    old.wrapper.text !== theirs.wrapper.text && narrow?.every((option) => wide?.includes(option));
  const merged = (["head", "wrapper", "type", "nullability", "initializer"] as const).map((key) => {
    if (key === "type" && isRespelled && yours.type.meaning !== old.type.meaning) return yours.type.text;
    if (yours[key].meaning === old[key].meaning && theirs[key].meaning !== old[key].meaning)
      return theirs[key].text;
    return [old, yours].some((side) => side[key].meaning === theirs[key].meaning)
      ? yours[key].text
      : undefined;
  });
  if (merged.includes(undefined)) return undefined;
  const [head, wrapper, type, nullability, initializer] = merged;
  // The user's `= null` would not fit a type that has lost its null.
  if (nullability === "" && initializer === " = null") return undefined;
  const whole = wrapper ? `${wrapper}<${type}${nullability}>` : `${type}${nullability}`;
  return `${head} ${whole}${initializer}${context.user.text[user.bodyEnd - 1] === ";" ? ";" : ""}`;
}
