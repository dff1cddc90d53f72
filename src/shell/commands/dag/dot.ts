import { COLOURS, SIGNATURE, type Edge, type Graph, type Node } from "./graph.js";
import { element, escapeXml } from "./markup.js";

/** Graphviz reads `\N` and its kin even in an HTML-like label. */
const escapeLabel = (text: string): string => escapeXml(text).replaceAll("\\", "\\\\");

function nodeLine({ id, lines: [title, ...details], slots }: Node): string {
  const heading = [element("b", {}, escapeLabel(title)), ...details.map(escapeLabel)].join("<br/>");
  const cells = slots.map(({ label, isCached }, slot) =>
    element("td", { port: `p${slot}`, border: 1, bgcolor: isCached ? COLOURS.cached : COLOURS.partition }, label),
  );
  const rows = [element("td", {}, heading), ...cells].map((cell) => element("tr", {}, cell));
  const look = { style: "rounded", color: COLOURS.border, bgcolor: "white", cellborder: 0, cellspacing: 4 };
  return `${id} [label=<${element("table", look, rows.join(""))}>];`;
}

function edgeLines({ from, to, shuffleId, links }: Edge): string[] {
  const end = ({ id, slots }: Node, slot: number, side: string): string =>
    slots.length > 0 ? `${id}:p${slot}:${side}` : id;
  const look =
    shuffleId === undefined ? "" : ` [color="${COLOURS.wide}", style=dashed, tooltip="shuffle ${shuffleId}"]`;
  if (links.length === 0) return [`${from.id} -> ${to.id}${look};`];
  return links.map(([source, target]) => `${end(from, source, "e")} -> ${end(to, target, "w")}${look};`);
}

/** The graph in Graphviz's language. */
export function toDot({ stages, stubs, edges }: Graph): string {
  const body = [
    'graph [rankdir=LR, ranksep=0.8, fontname="Helvetica", fontsize=12, labeljust=l];',
    'node [shape=plain, fontname="Helvetica", fontsize=11];',
    `edge [color="${COLOURS.narrow}", arrowsize=0.6];`,
    ...stubs.map(nodeLine),
    ...stages.flatMap(({ id, label, nodes }) => [
      `subgraph cluster_${id} {`,
      `  graph [label="${label}", style="rounded,filled", color="${COLOURS.border}", fillcolor="${COLOURS.stage}"];`,
      ...nodes.map((node) => `  ${nodeLine(node)}`),
      "}",
    ]),
    ...edges.flatMap(edgeLines),
  ];
  return [`// ${SIGNATURE}`, "digraph lineage {", ...body.map((line) => `  ${line}`), "}", ""].join("\n");
}
