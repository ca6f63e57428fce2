/** SQL Server's `datetime` refuses the offset that `DataTypes.DATE` writes. */
export function isoText(date: Date): string {
  return date.toISOString().slice(0, -1);
}
