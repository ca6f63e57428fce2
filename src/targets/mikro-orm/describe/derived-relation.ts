import type { Options } from "../../../render/literal.js";
import { formula, ownColumn } from "../formula.js";
import { defaultFieldName } from "../names.js";
import { joinColumnOf, keyPartsOf } from "../plan/derived.js";
import type { Reference } from "../plan/keys.js";
import type { Plan } from "../plan/plan.js";
import type { PolymorphicOwner } from "../plan/polymorphic-owners.js";
import { unless } from "../types/mapped-type.js";
import type { Member } from "./member.js";
import { relationMember, singleDeclaration } from "./relation-member.js";

/** Names no column, so that a join fails where it would otherwise compare the wrong values. */
const noColumn = "cannot_be_joined";

/** A hidden property that selects a further column of a composite key. */
function keyPartMember(
  name: string,
  fieldName: string,
  sql: string,
  navigation: string,
  { setting }: Plan,
): Member {
  const options = {
    type: "unknown",
    fieldName: unless(fieldName, defaultFieldName(name)),
    formula: formula(sql, setting),
    hidden: true,
  };
  const docs = [`Part of the key by which \`${navigation}\` is found.`];
  return {
    name,
    kind: "scalar",
    options: () => options,
    declaration: () => ({
      name,
      type: "string | number | null",
      isReadonly: true,
      hasQuestionToken: true,
      docs,
    }),
  };
}

/** A relation whose key a formula selects, then the properties that it needs for that. */
export function describeDerived(reference: Reference, plan: Plan): Member[] {
  const { entity, navigation } = reference;
  const { keys, setting } = plan;
  const parts = keyPartsOf(reference, keys).map((part) => {
    if ("column" in part) return { fieldName: part.column };
    const name = plan.names.add(entity, `${navigation.name}Key`);
    return { name, fieldName: `${defaultFieldName(name)}_formula`, sql: part.sql };
  });
  const [first, ...more] = parts;
  const isComposite = more.length > 0;
  const sql = first?.sql ?? (isComposite ? ownColumn(first?.fieldName ?? "", setting) : undefined);
  const joinColumn = sql === undefined ? undefined : joinColumnOf(navigation, keys);
  const isHidden = plan.hidden.has(navigation);
  const isOwned = plan.owners.get(entity)?.some((owner) => owner.navigations.includes(navigation));
  const options: Options = {
    inversedBy: isOwned && navigation.kind === "many-to-one" ? undefined : navigation.inverse,
    fieldName: isComposite ? undefined : first?.fieldName,
    fieldNames: isComposite ? parts.map(({ fieldName }) => fieldName) : undefined,
    joinColumn,
    referencedColumnNames: isComposite ? parts.map(() => noColumn) : undefined,
    strategy: isComposite ? "select-in" : undefined,
    formula: sql && formula(sql, setting),
    persist: sql ? undefined : false,
    nullable: true,
    hidden: isHidden || undefined,
  };
  const docs = [
    isHidden
      ? `Here only because MikroORM maps \`${navigation.target}.${navigation.inverse}\` through it.`
      : `To change it on a saved row, set ${navigation.columns.map(({ property }) => `\`${property}\``).join(" and ")}.`,
  ];
  return [
    relationMember(navigation, () => options, { isReadonly: true, docs: isOwned ? undefined : docs }),
    ...more.flatMap((part) =>
      part.sql === undefined ? [] : keyPartMember(part.name, part.fieldName, part.sql, navigation.name, plan),
    ),
  ];
}

export function describeOwner({ name, properties, navigations, nullable }: PolymorphicOwner): Member {
  const targets = navigations.map(({ target }) => target);
  const values = navigations.map(({ conditions, target }) => [conditions[0]?.value, target]);
  const options = {
    fieldNames: properties.map(({ column }) => column.name),
    discriminatorMap: Object.fromEntries(values),
    nullable: nullable || undefined,
    index: false,
  };
  const declaration = singleDeclaration(name, targets, { required: !nullable, nullable });
  return { name, kind: "m:1", targets, options: () => options, declaration };
}
