// Where the stages and RDDs of a picture go. Data flows from left to right.
import { loadDependency } from "../../../engine/index.js";
import { widthOf } from "../drawing/text.js";
import type { Edge, Graph, Node } from "./graph.js";

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly stages: Box[];
  readonly nodes: Map<Node, Box>;
  /** For each edge, the gaps through which it passes other nodes' columns. */
  readonly lanes: Map<Edge, Omit<Box, "height">[]>;
  slotOf(node: Node, slot: number): Box;
}

export const FONT_SIZE = 12;
export const LINE_HEIGHT = 15;
export const PADDING = 8;
export const MARGIN = 16;
/** The picture's font is monospaced, and no such font is much wider than this. */
const COLUMN_WIDTH = 0.61 * FONT_SIZE;
const [SLOT_HEIGHT, SLOT_GAP] = [18, 4];
const STAGE_LABEL_HEIGHT = 22;
const STAGE_PADDING = 10;

export const textWidth = (text: string): number => Math.ceil(widthOf(text) * COLUMN_WIDTH);

function around(boxes: readonly Box[]): Box {
  const x = Math.min(...boxes.map((box) => box.x)) - STAGE_PADDING;
  const y = Math.min(...boxes.map((box) => box.y)) - STAGE_PADDING - STAGE_LABEL_HEIGHT;
  const right = Math.max(...boxes.map((box) => box.x + box.width)) + STAGE_PADDING;
  const bottom = Math.max(...boxes.map((box) => box.y + box.height)) + STAGE_PADDING;
  return { x, y, width: right - x, height: bottom - y };
}

export function layOut({ stages, stubs, edges }: Graph): Layout {
  const dagre = loadDependency<typeof import("@dagrejs/dagre")>("@dagrejs/dagre");
  const graph = new dagre.graphlib.Graph({ compound: true, multigraph: true });
  graph.setGraph({ rankdir: "LR", ranksep: 14, nodesep: 24, edgesep: 30 });
  const all = [...stubs, ...stages.flatMap(({ nodes }) => nodes)];
  // Headings of one height keep the lines between partitions level.
  const headingHeight = Math.max(...all.map(({ lines }) => lines.length)) * LINE_HEIGHT + 2 * PADDING;
  const leastWidths = new Map(
    stages.flatMap(({ label, nodes }) => (nodes.length === 1 ? [[nodes[0], textWidth(label)]] : [])),
  );
  for (const node of all) {
    const texts = [...node.lines, ...node.slots.map(({ label }) => ` ${label} `)];
    const width = Math.max(leastWidths.get(node) ?? 0, Math.max(...texts.map(textWidth)) + 2 * PADDING);
    const slotsHeight = node.slots.length * (SLOT_HEIGHT + SLOT_GAP) + PADDING - SLOT_GAP;
    graph.setNode(node.id, {
      width,
      height: node.slots.length > 0 ? headingHeight + slotsHeight : node.lines.length * LINE_HEIGHT + 2 * PADDING,
    });
  }
  for (const { id, nodes } of stages) {
    graph.setNode(id, {});
    for (const node of nodes) graph.setParent(node.id, id);
  }
  edges.forEach(({ from, to, shuffleId }, i) =>
    graph.setEdge(from.id, to.id, shuffleId === undefined ? { weight: 4 } : { width: 40, height: 1 }, String(i)),
  );
  dagre.layout(graph);

  const placed = new Map(
    all.map((node) => {
      const { x, y, width, height } = graph.node(node.id);
      return [node, { x: x - width / 2, y: y - height / 2, width, height }];
    }),
  );
  const stageBoxes = stages.map(({ nodes }) => around(nodes.map((node) => placed.get(node)!)));
  const lanes = edges.map(({ from, to }, i) =>
    graph
      .edge(from.id, to.id, String(i))
      .points.slice(1, -1)
      .flatMap(({ x, y }) => {
        const column = [...placed.values()].filter((box) => Math.abs(box.x + box.width / 2 - x) < 1);
        const width = Math.max(0, ...column.map((box) => box.width));
        return width === 0 ? [] : [{ x: x - width / 2, y, width, height: 0 }];
      }),
  );

  const everything = [...placed.values(), ...stageBoxes, ...lanes.flat()];
  const [left, top] = [
    Math.min(...everything.map(({ x }) => x)) - MARGIN,
    Math.min(...everything.map(({ y }) => y)) - MARGIN,
  ];
  for (const box of everything) Object.assign(box, { x: box.x - left, y: box.y - top });
  return {
    width: Math.max(...everything.map(({ x, width }) => x + width)) + MARGIN,
    height: Math.max(...everything.map(({ y, height }) => y + height)) + MARGIN,
    stages: stageBoxes,
    nodes: placed,
    lanes: new Map(edges.map((edge, i) => [edge, lanes[i]])),
    slotOf(node, slot) {
      const box = placed.get(node)!;
      if (node.slots.length === 0) return box;
      const y = box.y + headingHeight + slot * (SLOT_HEIGHT + SLOT_GAP);
      return { x: box.x + PADDING, y, width: box.width - 2 * PADDING, height: SLOT_HEIGHT };
    },
  };
}
