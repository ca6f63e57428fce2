import type { FolderSettings, Manifest } from "./manifest.js";
import type { FilePlan } from "./plan-file.js";
import type { Change } from "./sync-plan.js";

const signs = { added: "+", changed: "~", removed: "-", kept: "kept", overwritten: "overwrote" };

export function describeChange({ kind, subject, detail }: Change): string {
  return `${signs[kind]} ${subject}${detail === undefined ? "" : `: ${detail}`}`;
}

interface Entities {
  readonly before: ReadonlySet<string | undefined>;
  readonly after: ReadonlySet<string | undefined>;
}

const supportFolder = "support/";

function changesOfFile(plan: FilePlan, entities: Entities, old: Manifest | undefined): Change[] {
  const { file, entity, changes = [] } = plan;
  const recorded = old?.files.get(file.path);
  const isNew = entity !== undefined && !entities.before.has(entity) && file.renamedFrom === undefined;
  const isGone = entity !== undefined && !entities.after.has(entity) && !recorded?.kept;
  const gone: Change[] = isGone && entities.before.has(entity) ? [{ kind: "removed", subject: entity }] : [];
  if (file.outcome === "created") {
    if (isNew) return [{ kind: "added", subject: entity }];
    return [{ kind: "added", subject: file.path, detail: recorded && "it was missing" }];
  }
  if (file.outcome === "deleted") return isGone ? gone : [{ kind: "removed", subject: file.path }];
  if (file.outcome === "kept") {
    const reason = plan.importedBy === undefined ? "it has your edits" : `${plan.importedBy} imports it`;
    const detail = `no longer generated, but ${reason}`;
    return recorded?.kept ? [] : [...gone, { kind: "kept", subject: file.path, detail }];
  }
  // Helpers that an earlier release wrote into this file have only moved to the support code.
  const hasMoved = entity === undefined && file.after?.includes(`./${supportFolder}`);
  const all = [...gone, ...changes.filter(({ kind }) => !hasMoved || kind !== "removed")];
  if (file.renamedFrom !== undefined) {
    all.push({ kind: "changed", subject: file.path, detail: `renamed from ${file.renamedFrom}` });
  }
  if (file.backup !== undefined && !changes.some(({ kind }) => kind === "overwritten")) {
    all.push({ kind: "overwritten", subject: file.path });
  }
  const isExplained = all.some(({ kind }) => kind !== "kept");
  return file.outcome === "updated" && !isExplained ? [{ kind: "changed", subject: file.path }, ...all] : all;
}

const maxDetails = 5;

/** One line for a subject, in however many files it shows. */
function combine(first: Change, second: Change): Change {
  if (first.kind !== "changed") return first;
  if (second.kind !== "changed" || second.isOfType) return second;
  if (first.isOfType) return first;
  const details = [...new Set([first, second].flatMap(({ detail }) => detail?.split("; ") ?? []))];
  const shown = details.length > maxDetails ? [...details.slice(0, maxDetails), "..."] : details;
  return { ...first, detail: shown.join("; ") || undefined };
}

function isSupport({ file, entity }: FilePlan): boolean {
  return entity === undefined && file.path.startsWith(supportFolder);
}

/** One line for all the support code. Only what concerns the user's edits is told file by file. */
function changeOfSupport(plans: readonly FilePlan[]): Change[] {
  const counts = (["created", "updated", "deleted"] as const).flatMap((outcome) => {
    const { length } = plans.filter(({ file }) => file.outcome === outcome);
    return length === 0 ? [] : [`${length} ${length === 1 ? "file" : "files"} ${outcome}`];
  });
  if (counts.length === 0) return [];
  const isNew = plans.every(({ file }) => file.outcome === "created");
  const isGone = plans.every(({ file }) => file.outcome === "deleted");
  const kind = isNew ? "added" : isGone ? "removed" : "changed";
  return [{ kind, subject: supportFolder, detail: counts.join(", ") }];
}

function concernsUser({ kind }: Change): boolean {
  return kind === "kept" || kind === "overwritten";
}

/** The report of a whole run: what the schema changed, then what became of the user's edits. */
export function summarizeChanges(
  plans: readonly FilePlan[],
  old: Manifest | undefined,
  renamed?: ReadonlyMap<string, string>,
): Change[] {
  const generated = [...(old?.files.values() ?? [])].filter(({ kept }) => !kept);
  const entities: Entities = {
    before: new Set(generated.map(({ entity }) => renamed?.get(entity ?? "") ?? entity)),
    after: new Set(plans.map(({ record }) => (record?.kept ? undefined : record?.entity))),
  };
  const ofSchema = new Map<string, Change>();
  const ofUser = new Map<string, Change>();
  const changes = plans.flatMap((plan) =>
    changesOfFile(plan, entities, old).filter((change) => !isSupport(plan) || concernsUser(change)),
  );
  for (const change of changes) {
    if (concernsUser(change)) {
      const key = `${change.kind} ${change.subject}`;
      if (!ofUser.has(key)) ofUser.set(key, change);
      continue;
    }
    const earlier = ofSchema.get(change.subject);
    ofSchema.set(change.subject, earlier ? combine(earlier, change) : change);
  }
  return [...ofSchema.values(), ...changeOfSupport(plans.filter(isSupport)), ...ofUser.values()];
}

/** A manifest that names no target records nothing but its edition. */
export function changesOfSettings(old: FolderSettings | undefined, next: FolderSettings): Change[] {
  if (old === undefined) return [];
  const keys = ["edition", "target", "style", "templates", "importExtension"] as const;
  const shown = (settings: FolderSettings, key: (typeof keys)[number]): string | number =>
    key === "importExtension" ? `"${settings[key] ?? ".js"}"` : (settings[key] ?? "none");
  return keys
    .filter((key) => old[key] !== next[key] && (key === "edition" || old.target !== undefined))
    .map((key) => ({
      kind: "changed",
      subject: key,
      detail: `${shown(old, key)} -> ${shown(next, key)}`,
    }));
}
