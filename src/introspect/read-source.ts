import type { Catalog } from "../catalog/catalog.js";
import { didYouMean } from "../diagnostics/did-you-mean.js";
import { TablewrightError } from "../diagnostics/tablewright-error.js";
import type { ReadOptions } from "./catalog-reader.js";
import { detectSource } from "./detect-source.js";
import { engines } from "./engines.js";
import { redact } from "./redact.js";

export interface SourceOptions extends ReadOptions {
  /** Bounds connecting, and then each wait for the server. */
  readonly timeoutSeconds: number;
  readonly cwd: string;
  readonly signal?: AbortSignal;
}

/** Selects the schemas that the string names. As in a search path, it is enough that one of them exists. */
function selectNamed(named: readonly string[], source: string): ReadOptions["selectSchemas"] {
  const [first] = named;
  if (first === undefined) return undefined;
  return (visible) => {
    const selected = visible.filter((schema) => named.includes(schema));
    if (selected.length > 0) return selected;
    const rest = visible.length > 20 ? ` and ${visible.length - 20} more` : "";
    const others = `The login can see: ${visible.slice(0, 20).join(", ") || "no schema"}${rest}.`;
    throw new TablewrightError(
      `The schema "${redact(first, source)}" of the connection string was not found.`,
      {
        hint: [didYouMean(first, visible), others].filter(Boolean).join(" "),
      },
    );
  };
}

/** Reads the catalog from a connection string, a SQLite file or a snapshot. */
export async function readSource(source: string, options: SourceOptions): Promise<Catalog> {
  const detected = detectSource(source, options.cwd);
  if (detected.kind === "snapshot") {
    const { readSnapshot } = await import("./snapshot/read-snapshot.js");
    return readSnapshot(detected.path, options);
  }
  const [{ connect }, { readCatalog }] = await engines[detected.kind].load();
  const connection = await connect(source, options);
  try {
    const selectSchemas = options.selectSchemas ?? selectNamed(connection.schemas ?? [], source);
    const catalog = await readCatalog(connection, { selectSchemas });
    return { ...catalog, warnings: [...connection.warnings, ...catalog.warnings] };
  } catch (error) {
    throw connection.explain(error);
  } finally {
    await connection.close();
  }
}
