/** The driver reads an interval as an object, and cannot write one that was copied. */
export function intervalText(interval: Record<string, number | undefined>): string {
  const parts = Object.entries(interval).map(([unit, count]) => `${count ?? 0} ${unit}`);
  return parts.join(" ") || "0";
}
