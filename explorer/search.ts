import { endsFrom, type ModelIndex } from "./model-index.js";

export interface Match {
  readonly name: string;
  /** The table, property or column that matched, where the class's own name did not. */
  readonly detail?: string;
  /** The property or navigation to show on the entity's page. */
  readonly member?: string;
}

interface Term extends Match {
  readonly text: string;
}

/** `order_line`, `orderLine` and `order line` are the same to someone who searches. */
export function folded(text: string): string {
  return text.toLowerCase().replace(/[\s_-]/g, "");
}

function termsOf(model: ModelIndex, name: string): Term[] {
  const entity = model.entities.get(name);
  const term = (detail: string, member?: string): Term => ({ name, text: folded(detail), detail, member });
  return [
    { name, text: folded(name) },
    ...(entity ? [term(entity.table)] : []),
    ...(entity?.properties ?? []).flatMap(({ name, column }) => [term(column, name), term(name, name)]),
    ...(entity?.accessors ?? []).map(({ name }) => term(name, name)),
    ...model.edgesOf(name).flatMap((edge) => {
      const ends = [edge.dependent, edge.principal].filter(({ entity }) => entity === name);
      const texts = ends.flatMap(({ navigation }) => (navigation ? term(navigation, navigation) : []));
      const { navigation } = endsFrom(name, edge).near;
      return edge.linkTable === undefined ? texts : [...texts, term(edge.linkTable, navigation)];
    }),
  ];
}

/** Lower is better: classes and tables before members, and the whole name before its start or a part. */
function rankOf({ text, member }: Term, query: string): number {
  if (!text.includes(query)) return Infinity;
  const fit = text === query || text.endsWith(`.${query}`) ? 0 : text.startsWith(query) ? 1 : 2;
  return member === undefined ? fit : 3 + fit;
}

/** A function that gives the best match of each class, the best first. An empty query gives every class. */
export function searcher(model: ModelIndex): (query: string) => Match[] {
  let terms: Term[][] | undefined;
  return (typed) => {
    if (typed.trim() === "") return model.classes.map((name) => ({ name }));
    const query = folded(typed);
    terms ??= model.classes.map((name) => termsOf(model, name));
    return terms
      .map((own) =>
        own
          .map((term) => ({ term, rank: rankOf(term, query) }))
          .reduce((best, next) => (next.rank < best.rank ? next : best)),
      )
      .filter(({ rank }) => rank < Infinity)
      .sort((left, right) => left.rank - right.rank)
      .map(({ term }) => term);
  };
}
