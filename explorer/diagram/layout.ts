import { Graph, graphlib, layout, type Point } from "@dagrejs/dagre";
import { groupBy, mustGet } from "../../src/collections/maps.js";
import type { Edge } from "../model-index.js";

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Rectangle extends Size {
  readonly left: number;
  readonly top: number;
}

/** Where an edge passes between the boxes of a column. */
export interface Lane {
  readonly left: number;
  readonly right: number;
  readonly y: number;
}

export interface Layout extends Size {
  readonly boxes: ReadonlyMap<string, Rectangle>;
  /** From the principal to the dependent. */
  readonly lanes: ReadonlyMap<Edge, readonly Lane[]>;
}

export interface LayoutOptions {
  readonly columnGap: number;
  /** The boxes of a column stay in the order given. That suits a star, whose lines never cross. */
  readonly keepsOrder: boolean;
}

const groupGap = 28;
const screenRatio = 1.6;
const laneGap = 5;
/** A self reference needs this much room to the right of its box. */
export const loopWidth = 44;

/** Principals go to the left of their dependents. The boxes of a column get one width, so no line cuts a corner. */
function layOutGroup(
  sizes: ReadonlyMap<string, Size>,
  names: readonly string[],
  edges: readonly Edge[],
  { columnGap, keepsOrder }: LayoutOptions,
): Layout {
  // Dagre keeps nodes in plain objects, where a name such as `constructor` is no safe key.
  const ids = new Map(names.map((name, index) => [name, `n${index}`]));
  const lines = edges.filter(({ principal, dependent }) => principal.entity !== dependent.entity);
  const graph = new Graph().setGraph({ rankdir: "LR", ranksep: columnGap, nodesep: 14, edgesep: 16 });
  // All the edges between two classes share one route, in the direction of the first.
  const pairOf = ({ principal, dependent }: Edge): { v: string; w: string } => {
    const [v, w] = [mustGet(ids, principal.entity), mustGet(ids, dependent.entity)];
    return graph.hasEdge(w, v) ? { v: w, w: v } : { v, w };
  };
  for (const [name, id] of ids) graph.setNode(id, { ...mustGet(sizes, name) });
  for (const edge of lines) graph.setEdge(pairOf(edge), {});
  layout(graph, { disableOptimalOrderHeuristic: keepsOrder });

  const widths = new Map<number, number>();
  for (const id of ids.values()) {
    const { x, width } = graph.node(id);
    widths.set(x, Math.max(width, widths.get(x) ?? 0));
  }
  const boxes = new Map<string, Rectangle>();
  for (const [name, id] of ids) {
    const { x, y, height } = graph.node(id);
    const width = mustGet(widths, x);
    boxes.set(name, { left: x - width / 2, top: y - height / 2, width, height });
  }
  const lanes = new Map<Edge, Lane[]>();
  for (const parallel of groupBy(lines, (edge) => JSON.stringify(pairOf(edge))).values()) {
    const gap = Math.min(laneGap, (3 * laneGap) / parallel.length);
    parallel.forEach((edge, index) => {
      const shift = (index - (parallel.length - 1) / 2) * gap;
      const points: Point[] = graph.edge(pairOf(edge)).points.slice(1, -1);
      const own = points.flatMap(({ x, y }) => {
        const width = widths.get(x);
        return width === undefined ? [] : { left: x - width / 2, right: x + width / 2, y: y + shift };
      });
      lanes.set(edge, pairOf(edge).v === ids.get(edge.principal.entity) ? own : own.reverse());
    });
  }
  const looped = edges.filter((edge) => !lanes.has(edge)).map(({ principal }) => principal.entity);
  return trimmed(boxes, lanes, looped);
}

function moved(
  { boxes, lanes }: Pick<Layout, "boxes" | "lanes">,
  x: number,
  y: number,
): Omit<Layout, keyof Size> {
  const moveLane = (lane: Lane): Lane => ({ left: lane.left + x, right: lane.right + x, y: lane.y + y });
  return {
    boxes: new Map([...boxes].map(([name, box]) => [name, { ...box, left: box.left + x, top: box.top + y }])),
    lanes: new Map([...lanes].map(([edge, own]) => [edge, own.map(moveLane)])),
  };
}

/** Dagre's own size leaves out the lines that pass above or below every box. */
function trimmed(boxes: Layout["boxes"], lanes: Layout["lanes"], looped: readonly string[]): Layout {
  const xs = [...boxes].flatMap(([name, { left, width }]) => [
    left,
    left + width + (looped.includes(name) ? loopWidth : 0),
  ]);
  const ys = [
    ...[...boxes.values()].flatMap(({ top, height }) => [top, top + height]),
    ...[...lanes.values()].flat().map(({ y }) => y),
  ];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const size = { width: Math.max(...xs) - left, height: Math.max(...ys) - top };
  return { ...size, ...moved({ boxes, lanes }, -left, -top) };
}

/** Stacks the groups in columns of at most this height. */
function stacked(groups: readonly Layout[], limit: number): Layout {
  const placed = [];
  let [left, top, width, height] = [0, 0, 0, 0];
  for (const group of groups) {
    if (top > 0 && top + group.height > limit) [left, top] = [width + groupGap, 0];
    placed.push(moved(group, left, top));
    width = Math.max(width, left + group.width);
    height = Math.max(height, top + group.height);
    top += group.height + groupGap;
  }
  return {
    width,
    height,
    boxes: new Map(placed.flatMap(({ boxes }) => [...boxes])),
    lanes: new Map(placed.flatMap(({ lanes }) => [...lanes])),
  };
}

function connectedGroups(names: readonly string[], edges: readonly Edge[]): string[][] {
  const graph = new Graph({ directed: false });
  const idOf = (name: string): string => `:${name}`;
  for (const name of names) graph.setNode(idOf(name));
  for (const { principal, dependent } of edges) graph.setEdge(idOf(principal.entity), idOf(dependent.entity));
  return graphlib.alg.components(graph).map((ids) => names.filter((name) => ids.includes(idOf(name))));
}

/** Puts the classes that have no edges in rows below the rest. */
function withRowsOf(lone: ReadonlyMap<string, Size>, above: Layout): Layout {
  const area = [...lone.values()].reduce(
    (sum, size) => sum + (size.width + groupGap) * (size.height + groupGap),
    0,
  );
  const limit = Math.max(above.width, Math.sqrt(area * screenRatio));
  const boxes = new Map(above.boxes);
  let { width, height } = above;
  let [left, top] = [0, height === 0 ? 0 : height + 2 * groupGap];
  for (const [name, size] of lone) {
    if (left > 0 && left + size.width > limit) [left, top] = [0, height + groupGap];
    boxes.set(name, { ...size, left, top });
    width = Math.max(width, left + size.width);
    height = Math.max(height, top + size.height);
    left += size.width + groupGap;
  }
  return { width, height, boxes, lanes: above.lanes };
}

/** Dagre would put unconnected groups in one tall stack, so each is laid out alone, and together they fill a screen. */
export function layOut(
  sizes: ReadonlyMap<string, Size>,
  edges: readonly Edge[],
  options: LayoutOptions,
): Layout {
  const joined = new Set(edges.flatMap(({ principal, dependent }) => [principal.entity, dependent.entity]));
  const lone = new Map([...sizes].filter(([name]) => !joined.has(name)));
  const groups = connectedGroups(
    [...sizes.keys()].filter((name) => joined.has(name)),
    edges,
  )
    .map((names) => {
      const own = edges.filter(({ principal }) => names.includes(principal.entity));
      return layOutGroup(sizes, names, own, options);
    })
    .sort((left, right) => right.width - left.width);
  const limits = groups.reduce((sums, { height }) => [...sums, (sums.at(-1) ?? 0) + height + groupGap], [0]);
  const extent = ({ width, height }: Size): number => Math.max(width, height * screenRatio);
  return limits
    .map((limit) => withRowsOf(lone, stacked(groups, limit)))
    .reduce((best, next) => (extent(next) < extent(best) ? next : best));
}
