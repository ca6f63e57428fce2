import type { Options } from "../../../render/literal.js";
import { formula } from "../formula.js";
import { defaultFieldName } from "../names.js";
import { joinColumnOf, keyPartsOf, type KeyPart } from "../plan/derived.js";
import type { Reference } from "../plan/keys.js";
import type { Plan } from "../plan/plan.js";
import type { PolymorphicOwner } from "../plan/polymorphic-owners.js";
import type { Member } from "./member.js";
import { relationMember, singleDeclaration } from "./relation-member.js";

/** A join would compare the one formula with each column of a composite key. This is valid only in a select list. */
const joinGuard = "null as cannot_be_joined, ";

/** A key part with the name that it is selected under. `name` is free for a property, unless it is a column. */
interface SelectedPart extends KeyPart {
  readonly fieldName: string;
  readonly name: string;
}

/** A hidden property that selects a further column of a composite key. */
function keyPartMember({ name, fieldName, sql }: SelectedPart, navigation: string, { orm }: Plan): Member {
  const docs = [`Part of the key by which \`${navigation}\` is found.`];
  return {
    name,
    kind: "scalar",
    options: (module) => ({
      type: "unknown",
      fieldName,
      formula: formula(sql, orm, module),
      hidden: true,
    }),
    declaration: () => ({
      name,
      type: "string | number | null",
      isReadonly: true,
      hasQuestionToken: true,
      docs,
    }),
  };
}

function readingOptions(
  first: SelectedPart,
  more: readonly SelectedPart[],
  joinColumn: string | undefined,
): Options {
  if (more.length === 0)
    return { fieldName: first.fieldName, joinColumn: first.column ? undefined : joinColumn };
  const fieldNames = [first, ...more].map(({ fieldName }) => fieldName);
  return { fieldNames, strategy: "select-in", index: false };
}

function docsOf({ navigation }: Reference, { hidden }: Plan): string {
  if (hidden.has(navigation)) {
    return `Here only because MikroORM maps \`${navigation.target}.${navigation.inverse}\` through it.`;
  }
  const properties = navigation.columns.map(({ property }) => `\`${property}\``);
  return `To change it on a saved row, set ${properties.join(" and ")}.`;
}

/** A relation whose key a formula selects, then the properties that it needs for that. */
export function describeDerived(reference: Reference, plan: Plan): Member[] {
  const { entity, navigation } = reference;
  const [first, ...more] = keyPartsOf(reference, plan.keys).map((part): SelectedPart => {
    const name = part.column ?? plan.names.add(entity, `${navigation.name}Key`);
    return { ...part, name, fieldName: part.column ?? `${defaultFieldName(name)}_formula` };
  });
  if (!first) throw new Error(`${navigation.target} has no key.`);
  const owner = plan.owners.get(entity)?.find(({ navigations }) => navigations.includes(navigation));
  const isColumn = first.column !== undefined && more.length === 0;
  const sql = more.length > 0 ? [joinGuard, ...first.sql] : first.sql;
  const options: Member["options"] = (module) => ({
    inversedBy: owner && navigation.kind === "many-to-one" ? undefined : navigation.inverse,
    ...readingOptions(first, more, joinColumnOf(navigation, plan.keys)),
    ...(isColumn ? { persist: false } : { formula: formula(sql, plan.orm, module) }),
    nullable: true,
    hidden: plan.hidden.has(navigation) || undefined,
  });
  const docs = [owner ? `To change it, set \`${owner.name}\`.` : docsOf(reference, plan)];
  return [
    relationMember(navigation, options, { isReadonly: true, docs }),
    ...more.filter(({ column }) => !column).map((part) => keyPartMember(part, navigation.name, plan)),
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
