/** Throws at start-up if the installed Sequelize lacks an undocumented method that a safeguard replaces or calls. */
export function requireMethods(safeguard: string, holder: unknown, ...names: string[]): void {
  const missing = names.find((name) => typeof Reflect.get(Object(holder), name) !== "function");
  if (missing === undefined) return;
  throw new Error(
    `The safeguard ${safeguard} needs the method ${missing}, which the installed Sequelize lacks. Install Sequelize 6.37.`,
  );
}
