import { orms } from "./cases.js";
import type { Result } from "./compare.js";
import type { Sample } from "./programs/program.js";

const titles = {
  typeorm: "TypeORM",
  "mikro-orm": "MikroORM",
  sequelize: "Sequelize",
  postgres: "PostgreSQL",
  mysql: "MariaDB",
  sqlite: "SQLite",
};

const whole = (value: number) => Math.round(value).toLocaleString("en-US");

function table(labels: string[], figures: string[], rows: string[][]) {
  const lines = [[...labels, ...figures], ...rows];
  const widths = lines[0]!.map((_, at) => Math.max(...lines.map((cells) => cells[at]!.length)));
  const rule = widths.map((width, at) => (at < labels.length ? "-" : ":").padStart(width, "-"));
  const pad = (cell: string, at: number) =>
    at < labels.length ? cell.padEnd(widths[at]!) : cell.padStart(widths[at]!);
  return lines
    .toSpliced(1, 0, rule)
    .map((cells) => `| ${cells.map(pad).join(" | ")} |`)
    .join("\n");
}

/** The hand-written figure, and the others as multiples of it. */
function compared([hand, ...generated]: Sample[], figure: keyof Sample, unit: string) {
  return [
    `${whole(hand![figure])} ${unit}`,
    ...generated.map((one) => (one[figure] / hand![figure]).toFixed(2)),
  ];
}

function costs(results: Result[]) {
  const rows = results.map(({ orm, dialect, name, count, medians }) => [
    titles[orm],
    titles[dialect],
    `${name} ${whole(count)}`,
    ...compared(medians, "milliseconds", "ms"),
    ...(count >= 50_000 ? compared(medians, "mebibytes", "MiB") : ["", "", ""]),
    medians.map(({ statements }) => whole(statements)).join(" / "),
  ]);
  const figures = ["CPU by hand", "Default", '"all"', "Heap by hand", "Default", '"all"', "Statements"];
  return table(["ORM", "Engine", "Case"], figures, rows);
}

function growth(results: Result[]) {
  const rows = orms.flatMap((orm) => {
    const [small, large] = results.filter((one) => one.orm === orm && one.name === "times");
    if (!small || !large) return [];
    const factors = large.medians.map((one, at) => one.milliseconds / small.medians[at]!.milliseconds);
    return [[titles[orm], ...factors.map((factor) => factor.toFixed(1))]];
  });
  return rows.length === 0
    ? []
    : [table(["CPU for ten times the rows"], ["By hand", "Default", '"all"'], rows)];
}

/** The tables of docs/performance.md. */
export function report(results: Result[]) {
  const sorted = orms.flatMap((orm) => results.filter((one) => one.orm === orm));
  return [costs(sorted), ...growth(sorted)].join("\n\n");
}
