import { groupBy, mustGet } from "../../collections/maps.js";
import { memoize } from "../../collections/memoize.js";
import type { Link } from "../relations/link-tables.js";
import type { Reference, Union } from "../relations/reference.js";
import type { Structure } from "../structure.js";
import { isOmitted, type MappedTable } from "../tables/mapped-table.js";
import type { Claim } from "./claim.js";
import { ColumnClaim } from "./column-claim.js";
import {
  acrossLinkClaim,
  inverseClaim,
  referenceClaim,
  unionClaim,
  type RoledReference,
} from "./member-claims.js";
import type { NamingRules } from "./name-style.js";
import { letterOf, referenceRole } from "./reference-role.js";

export interface TableMembers {
  readonly columns: Map<string, Claim>;
  /** Navigations and accessors. */
  readonly others: Claim[];
}

/** A claim for every member. A table's subclasses share its namespace, so that none hides a member of another. */
export interface MemberPlan {
  readonly tables: ReadonlyMap<MappedTable, TableMembers>;
  /** The dependent's navigation, then the principal's. */
  readonly ofReference: ReadonlyMap<Reference, readonly [Claim, Claim]>;
  /** The member of the target of the first side, then that of the second. */
  readonly ofLink: ReadonlyMap<Link, readonly [Claim, Claim]>;
  readonly ofUnion: ReadonlyMap<Union, Claim>;
}

export function planMembers(structure: Structure, rules: NamingRules): MemberPlan {
  const roled = memoize((reference: Reference): RoledReference => ({
    reference,
    role: referenceRole(reference, rules),
    letter: rules.namesLetteredKeys ? letterOf(reference) : undefined,
  }));
  const tables = new Map<MappedTable, TableMembers>();
  const outgoing = groupBy(structure.references, ({ dependent }) => dependent);
  for (const table of structure.roots.keys()) {
    const through = new Map<string, RoledReference>();
    // The key with the fewest columns says most about each.
    const references = (outgoing.get(table) ?? []).sort(
      (left, right) => right.columns.length - left.columns.length,
    );
    for (const reference of references)
      for (const column of reference.columns) through.set(column, roled(reference));
    const columns = new Map<string, Claim>();
    for (const { name } of table.table.columns) {
      if (!isOmitted(table, name))
        columns.set(name, new ColumnClaim(structure, table, name, through.get(name)));
    }
    tables.set(table, { columns, others: [] });
  }
  function add(table: MappedTable, claim: Claim): Claim {
    mustGet(tables, table).others.push(claim);
    return claim;
  }

  const ofReference = new Map<Reference, readonly [Claim, Claim]>();
  for (const reference of structure.references) {
    ofReference.set(reference, [
      add(reference.dependent, referenceClaim(structure, roled(reference))),
      add(reference.principal, inverseClaim(structure, roled(reference), rules)),
    ]);
  }
  const ofLink = new Map<Link, readonly [Claim, Claim]>();
  for (const link of [...structure.manyToMany, ...structure.oneToOne]) {
    const [first, second] = link.sides;
    ofLink.set(link, [
      add(first.principal, acrossLinkClaim(structure, link, roled(second), !first.oneToOne, rules)),
      add(second.principal, acrossLinkClaim(structure, link, roled(first), !first.oneToOne, rules)),
    ]);
  }
  const ofUnion = new Map(structure.unions.map((union) => [union, add(union.table, unionClaim(union))]));
  return { tables, ofReference, ofLink, ofUnion };
}
