import { COLOURS, SIGNATURE, type Edge, type Graph, type Node } from "./graph.js";
import { FONT_SIZE, layOut, LINE_HEIGHT, MARGIN, PADDING, textWidth, type Box, type Layout } from "./layout.js";
import { element, escapeXml } from "./markup.js";

const FONTS = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace";
const NARROW = { stroke: COLOURS.narrow, "stroke-width": 1.5, fill: "none" };
const WIDE = { stroke: COLOURS.wide, "stroke-width": 1.2, "stroke-dasharray": "5 2", fill: "none" };
const LEGEND_HEIGHT = 22;
const SAMPLE_WIDTH = 24;
const SPACING_IN_LANE = 3;

const middleOf = ({ y, height }: Box): number => y + height / 2;
const point = (x: number, y: number): string => `${Math.round(x)} ${Math.round(y)}`;
const rectangle = (box: Box, fill: string, rx: number): string =>
  element("rect", { ...box, rx, fill, stroke: COLOURS.border });

function text(content: string, x: number, middle: number, look: Record<string, string> = {}): string {
  return element("text", { x, y: middle + 0.35 * FONT_SIZE, ...look }, escapeXml(content));
}

function drawNode(node: Node, { nodes, slotOf }: Layout): string[] {
  const box = nodes.get(node)!;
  const centre = box.x + box.width / 2;
  const lines = node.lines.map((line, i) =>
    text(
      line,
      centre,
      box.y + PADDING + (i + 0.5) * LINE_HEIGHT,
      i === 0 ? { "font-weight": "bold" } : { fill: COLOURS.faint },
    ),
  );
  const slots = node.slots.flatMap(({ label, isCached }, slot) => [
    rectangle(slotOf(node, slot), isCached ? COLOURS.cached : COLOURS.partition, 3),
    text(label, centre, middleOf(slotOf(node, slot))),
  ]);
  return [rectangle(box, "#ffffff", 6), ...lines, ...slots];
}

/** One line for each link: level within boxes and lanes, and curved between them. */
function drawEdge(edge: Edge, { slotOf, lanes }: Layout): string {
  const paths = (edge.links.length > 0 ? edge.links : [[0, 0]]).map(([source, target]) => {
    const [start, end] = [slotOf(edge.from, source), slotOf(edge.to, target)];
    const offset = (source - (edge.from.slots.length - 1) / 2) * SPACING_IN_LANE;
    const levels = [
      { x: start.x + start.width, y: middleOf(start), width: PADDING },
      ...lanes.get(edge)!.map((lane) => ({ ...lane, y: lane.y + offset })),
      { x: end.x - PADDING, y: middleOf(end), width: PADDING },
    ];
    return levels.map(({ x, y, width }, i) => {
      const before = levels[i - 1];
      const half = before && (before.x + before.width + x) / 2;
      const approach = before ? `C${point(half, before.y)} ${point(half, y)} ${point(x, y)}` : `M${point(x, y)}`;
      return `${approach}H${Math.round(x + width)}`;
    });
  });
  const title = element("title", {}, edge.shuffleId === undefined ? "narrow" : `wide: shuffle ${edge.shuffleId}`);
  return element("path", { d: paths.flat().join(""), ...(edge.shuffleId === undefined ? NARROW : WIDE) }, title);
}

function drawLegend({ stages, edges }: Graph, y: number): { parts: string[]; width: number } {
  const swatch = (fill: string) => (x: number) => rectangle({ x, y: y - 6, width: SAMPLE_WIDTH, height: 12 }, fill, 3);
  const line = (look: object) => (x: number) => element("path", { d: `M${point(x, y)}h${SAMPLE_WIDTH}`, ...look });
  const hasCached = stages.some(({ nodes }) => nodes.some(({ slots }) => slots.some(({ isCached }) => isCached)));
  const entries = [
    ["partition", swatch(COLOURS.partition), true],
    ["cached", swatch(COLOURS.cached), hasCached],
    ["narrow: within one task", line(NARROW), edges.some(({ shuffleId }) => shuffleId === undefined)],
    ["wide: a shuffle", line(WIDE), edges.some(({ shuffleId }) => shuffleId !== undefined)],
  ] as const;
  const parts: string[] = [];
  let x = MARGIN;
  for (const [label, draw] of entries.filter(([, , isUsed]) => isUsed)) {
    parts.push(draw(x), text(label, x + SAMPLE_WIDTH + PADDING, y, { fill: COLOURS.faint }));
    x += SAMPLE_WIDTH + PADDING + textWidth(label) + MARGIN;
  }
  return { parts, width: x };
}

/** The graph as a picture that needs no script, style sheet or font of its own. */
export function toSvg(graph: Graph): string {
  const layout = layOut(graph);
  const legend = drawLegend(graph, layout.height + 4);
  const [width, height] = [Math.ceil(Math.max(layout.width, legend.width)), Math.ceil(layout.height + LEGEND_HEIGHT)];
  const stages = graph.stages.flatMap(({ label }, i) => {
    const box = layout.stages[i];
    return [rectangle(box, COLOURS.stage, 10), text(label, box.x + 10, box.y + 16, { "font-weight": "bold" })];
  });
  const nodes = [...layout.nodes.keys()].flatMap((node) => drawNode(node, layout));
  const body = [
    `<!-- ${SIGNATURE} -->`,
    element("title", {}, escapeXml(graph.title)),
    element("rect", { width, height, fill: "#ffffff" }),
    ...stages,
    element("g", { "text-anchor": "middle" }, `\n${nodes.join("\n")}\n`),
    ...graph.edges.map((edge) => drawEdge(edge, layout)),
    ...legend.parts,
  ];
  const frame = { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox: `0 0 ${width} ${height}`, role: "img" };
  const font = { "font-family": FONTS, "font-size": FONT_SIZE, fill: COLOURS.text };
  return `${element("svg", { ...frame, ...font }, `\n${body.join("\n")}\n`)}\n`;
}
