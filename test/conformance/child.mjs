// Copied into each scratch project. It loads the generated code and runs what the parent sends.
import { createRequire } from "node:module";
import process from "node:process";

const [moduleSystem, folder] = process.argv.slice(2);
const require = createRequire(import.meta.url);
const load = async (name) => (moduleSystem === "esm" ? import(name) : require(name));

const extension = folder === "src" ? "ts" : "js";
const index = await load(`./${folder}/index.${extension}`);
const classNames = new Map(Object.entries(index).map(([name, value]) => [value, name]));

function gettersOf(prototype) {
  if (!classNames.has(prototype.constructor)) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(([, { get }]) => get);
  return [...own.map(([name]) => name), ...gettersOf(Object.getPrototypeOf(prototype))];
}

/** Entities as plain data. An entity that is met again on the way down is given by its class alone. */
function plain(value, above = []) {
  if (Array.isArray(value)) return value.map((item) => plain(item, above));
  const prototype = typeof value === "object" && value !== null ? Object.getPrototypeOf(value) : null;
  const $class = prototype && classNames.get(prototype.constructor);
  if (!$class) return value;
  if (above.includes(value)) return { $class };
  const entries = [...Object.keys(value), ...gettersOf(prototype)]
    .filter((name) => value[name] !== undefined)
    .map((name) => [name, plain(value[name], [...above, value])]);
  return { $class, ...Object.fromEntries(entries) };
}

let orm;
let found = [];

/** `{ $found: [position, property] }` stands for a value of the last `find`. A copy of a Date is not as good. */
function resolved(value) {
  if (Array.isArray(value)) return value.map(resolved);
  if (value?.constructor !== Object) return value;
  if (value.$found) return found[value.$found[0]][value.$found[1]];
  // In place, because a graph may hold one object twice.
  for (const [name, item] of Object.entries(value)) value[name] = resolved(item);
  return value;
}

async function open(run, plain) {
  const dataSource = plain ? {} : await load(`./${folder}/data-source.${extension}`);
  return run({ index, dataSource, load, plain });
}

process.on("message", async ({ source, method, args }) => {
  try {
    const run = source && (0, eval)(`(${source})`);
    let result;
    if (!orm) orm = await open(run, ...args);
    else result = await (run ? run(orm, ...args) : orm[method](...resolved(args)));
    if (method === "find") found = result;
    process.send({ result: plain(result) });
  } catch (error) {
    process.send({
      error:
        error instanceof Error
          ? `${error.message}\n${error.stack.replace(/^[^]*?\n(?= +at )/, "")}`
          : String(error),
    });
  }
});
// Node saves its compile cache only on an orderly exit.
for (const event of ["disconnect", "SIGTERM"]) process.on(event, () => process.exit());
process.send({});
