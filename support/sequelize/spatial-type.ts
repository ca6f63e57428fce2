import { DataTypes, type AbstractDataType } from "sequelize";
import { SqlType } from "./column-types.js";

interface Geometry {
  stringify(value: unknown, options: object): string;
  bindParam(value: unknown, options: object): string;
}

/**
 * A MySQL geometry that is tied to a reference system. `DataTypes.GEOMETRY` would write it with none, which the
 * server refuses. `ST_SRID` leaves the coordinates in GeoJSON's order, which is also how they are stored and read.
 */
export function spatialType(sql: string, srid: number): AbstractDataType {
  const usual = DataTypes.GEOMETRY() as AbstractDataType & Geometry;
  return Object.assign(new SqlType(`${sql} SRID ${srid}`), {
    escape: false,
    stringify: (value: unknown, options: object) => `ST_SRID(${usual.stringify(value, options)}, ${srid})`,
    bindParam: (value: unknown, options: object) => `ST_SRID(${usual.bindParam(value, options)}, ${srid})`,
  });
}
