/** For `skipTables`: matches every table but these, with or without its schema. */
export function allBut(tables: readonly string[]): RegExp {
  const names = tables.map((name) => name.replace(/\W/g, "\\$&"));
  return new RegExp(`^(?!(.*\\.)?(${names.join("|")})$)`);
}
