type End<Edge> = (edge: Edge) => string;

/** Peels off, again and again, the edges that leave a node at which none arrives. */
function withoutLooseEnds<Edge>(edges: readonly Edge[], from: End<Edge>, to: End<Edge>): Edge[] {
  const targets = new Map<string, string[]>(edges.map((edge) => [from(edge), []]));
  const arrivals = new Map<string, number>();
  for (const edge of edges) {
    targets.get(from(edge))?.push(to(edge));
    arrivals.set(to(edge), (arrivals.get(to(edge)) ?? 0) + 1);
  }
  const loose = new Set([...targets.keys()].filter((node) => !arrivals.has(node)));
  for (const node of loose) {
    for (const target of targets.get(node) ?? []) {
      const remaining = (arrivals.get(target) ?? 0) - 1;
      arrivals.set(target, remaining);
      if (remaining === 0) loose.add(target);
    }
  }
  return edges.filter((edge) => !loose.has(from(edge)));
}

/** The edges of a directed graph that lie on or between cycles, in linear time. */
export function edgesOnCycles<Edge>(edges: readonly Edge[], from: End<Edge>, to: End<Edge>): Edge[] {
  return withoutLooseEnds(withoutLooseEnds(edges, from, to), to, from);
}
