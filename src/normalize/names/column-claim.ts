import { pathTo } from "../config-error.js";
import { principalClass, type Structure } from "../structure.js";
import type { MappedTable } from "../tables/mapped-table.js";
import { configuredName, type Claim, type ConfiguredName } from "./claim.js";
import { nounOf } from "./class-claims.js";
import { compact, keyWordOf } from "./key-words.js";
import { objectMembers } from "./legal-names.js";
import { ranks, referencePhrase, type RoledReference } from "./member-claims.js";
import type { NameStyle } from "./name-style.js";

/** A class, unlike the other claims, because there is one for every column and closures would cost more. */
export class ColumnClaim implements Claim {
  readonly group: string;
  readonly key: string;
  readonly configured: ConfiguredName | undefined;

  /** `through` is a reference over the column. */
  constructor(
    private readonly structure: Structure,
    private readonly table: MappedTable,
    private readonly column: string,
    private readonly through: RoledReference | undefined,
  ) {
    const config = table.columnConfigs.get(column);
    this.group = table.id;
    this.key = `.${column}`;
    this.configured = config
      ? configuredName(config.name, pathTo(table.path, "columns", column), "name")
      : undefined;
  }

  /** Of `order_id` and `orderId`, the one that needs no change keeps its name. */
  get rank(): number {
    return ranks.column + (/^[a-z][a-zA-Z\d]*$/.test(this.column) ? 0 : 0.5);
  }

  /** Where the column and its navigation want one name, the column gains the key word. */
  preferred(style: NameStyle): string {
    const { column, through } = this;
    const name = style.memberName(column);
    if (!through || name !== style.memberName(referencePhrase(this.structure, through, style))) return name;
    const { columns, targetColumns, principal } = through.reference;
    const keyWord = keyWordOf(targetColumns[columns.indexOf(column)] ?? "", principal.table.name);
    const suffix = compact(column).endsWith(keyWord) ? "id" : keyWord;
    const suffixed = style.memberName(`${column}_${suffix}`);
    const isTaken =
      style.rules.protectsKeyColumns &&
      this.table.table.columns.some((other) => style.memberName(other.name) === suffixed);
    if (!isTaken) return suffixed;
    // `relationship` beside `relationship_id` is `relationshipTypeId`, after the table that it points at.
    const target = nounOf(principalClass(this.structure, through.reference), style);
    const isExtension = compact(target).startsWith(compact(column)) && compact(target) !== compact(column);
    const phrase = isExtension ? target : `${column}_${compact(target) === compact(column) ? "ref" : target}`;
    return style.memberName(`${phrase}_${suffix}`);
  }

  alternatives(style: NameStyle): string[] {
    const { column } = this;
    const canStay = style.canStand(column) && !objectMembers.includes(style.memberName(column));
    return [...(canStay ? [column] : []), style.memberName(`${column}_column`)];
  }
}
