import { isSince, type Release } from "./sys-views.js";

type SystemType = [name: string, id: number, bytes: number, precision?: number, scale?: number];

const types: SystemType[] = [
  ["image", 34, 16],
  ["text", 35, 16],
  ["uniqueidentifier", 36, 16],
  ["date", 40, 3, 10],
  ["time", 41, 5, 16, 7],
  ["datetime2", 42, 8, 27, 7],
  ["datetimeoffset", 43, 10, 34, 7],
  ["tinyint", 48, 1, 3],
  ["smallint", 52, 2, 5],
  ["int", 56, 4, 10],
  ["smalldatetime", 58, 4, 16],
  ["real", 59, 4, 24],
  ["money", 60, 8, 19, 4],
  ["datetime", 61, 8, 23, 3],
  ["float", 62, 8, 53],
  ["sql_variant", 98, 8016],
  ["ntext", 99, 16],
  ["bit", 104, 1, 1],
  ["decimal", 106, 17, 38, 38],
  ["numeric", 108, 17, 38, 38],
  ["smallmoney", 122, 4, 10, 4],
  ["bigint", 127, 8, 19],
  ["hierarchyid", 128, 892],
  ["geometry", 129, -1],
  ["geography", 130, -1],
  ["varbinary", 165, 8000],
  ["varchar", 167, 8000],
  ["binary", 173, 8000],
  ["char", 175, 8000],
  ["timestamp", 189, 8],
  ["nvarchar", 231, 8000],
  ["nchar", 239, 8000],
  ["xml", 241, -1],
  ["sysname", 256, 256],
];

const typesOf2025: SystemType[] = [
  ["json", 244, -1],
  ["vector", 255, 8000],
];

const clr = 240;
const storedAs: Record<string, number> = {
  hierarchyid: clr,
  geometry: clr,
  geography: clr,
  sysname: 231,
  vector: 165,
};

/** The rows that `sys.types` has in every database. */
export function systemTypes(release: Release, collation: string) {
  return [...types, ...(isSince(release, 2025) ? typesOf2025 : [])].map(
    ([name, id, bytes, precision, scale]) => ({
      name,
      system_type_id: storedAs[name] ?? id,
      user_type_id: id,
      schema_id: 4,
      max_length: bytes,
      precision: precision ?? 0,
      scale: scale ?? 0,
      collation_name: /char|text|sysname/.test(name) ? collation : null,
      is_nullable: name !== "sysname" && name !== "timestamp",
      is_assembly_type: storedAs[name] === clr,
    }),
  );
}
