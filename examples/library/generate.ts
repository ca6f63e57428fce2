import { generate, introspect, TablewrightError } from "tablewright";

const options = { cwd: import.meta.dirname, source: "../shop.db" };

const catalog = await introspect(options);
console.log(`${catalog.product} has ${catalog.tables.length} tables`);

try {
  const { model, files, warnings } = await generate({
    ...options,
    out: "generated",
    tables: { growers: { name: "Supplier" } },
  });
  console.log(`${model.entities.map(({ name }) => name).join(", ")} in ${files.length} files`);
  for (const { code, object, message } of warnings) console.warn(code, object, message);
} catch (error) {
  if (!(error instanceof TablewrightError)) throw error;
  console.error(error.message, error.hint);
  process.exitCode = 2;
}
