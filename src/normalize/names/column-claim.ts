import { pathTo } from "../config-error.js";
import type { Structure } from "../structure.js";
import type { MappedTable } from "../tables/mapped-table.js";
import { configuredName, type Claim, type ConfiguredName } from "./claim.js";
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
    table: MappedTable,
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
    return style.memberName(`${column}_${compact(column).endsWith(keyWord) ? "id" : keyWord}`);
  }

  alternatives(style: NameStyle): string[] {
    const { column } = this;
    const canStay = style.canStand(column) && !objectMembers.includes(style.memberName(column));
    return [...(canStay ? [column] : []), style.memberName(`${column}_column`)];
  }
}
