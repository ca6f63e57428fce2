const timePattern = /^(\d{4}-\d\d-\d\d)(?:[ T]([\d:.]+) ?(?:(Z|UTC)|([+-]\d\d):?(\d\d)?)?)?$/i;

/** The time that a text spells, or else the text. One that names no zone is in UTC, or with `""` in local time. */
export function parseTime(text: string, usualZone: "Z" | "" = "Z"): Date | string {
  const [, day, clock = "00:00", utc, hours, minutes = "00"] = timePattern.exec(text) ?? [];
  const date = new Date(`${day}T${clock}${utc ? "Z" : hours ? `${hours}:${minutes}` : usualZone}`);
  return day && !Number.isNaN(date.getTime()) ? date : text;
}

/** A valid Date, or text that spells a time, as `2024-05-01 10:00:00.000` in UTC. */
export function utcText(value: unknown): string | undefined {
  const date = typeof value === "string" ? parseTime(value) : value;
  if (!(date instanceof Date) || Number.isNaN(date.getTime())) return undefined;
  const year = date.getUTCFullYear();
  const rest = date.toISOString().slice(-20, -1).replace("T", " ");
  return String(year < 1 ? 1 - year : year).padStart(4, "0") + rest + (year < 1 ? " BC" : "");
}
