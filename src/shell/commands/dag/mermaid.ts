import { COLOURS, SIGNATURE, type Edge, type Graph, type Node } from "./graph.js";

/**
 * Mermaid finds HTML, Markdown, icons, formulas and some of its own statements inside a quoted label, so all but plain
 * words is written as character codes.
 */
const escapeLabel = (text: string): string =>
  text.replace(/[^\p{L}\p{N} ,./[\]]|(?<=www)\.|(?<=direction) /giu, (sign) => `#${sign.codePointAt(0)};`);

function nodeLine({ id, lines, summary, slots }: Node): string {
  const label = [...lines, summary].filter(Boolean).map(escapeLabel).join("<br>");
  return `${id}["${label}"]${slots.some(({ isCached }) => isCached) ? ":::cached" : ""}`;
}

const edgeLine = ({ from, to, shuffleId }: Edge): string =>
  `${from.id} ${shuffleId === undefined ? "-->" : `==>|shuffle ${shuffleId}|`} ${to.id}`;

/** The graph as a Mermaid flowchart, which cannot draw lines between partitions, and so counts them. */
export function toMermaid({ stages, stubs, edges }: Graph): string {
  const body = [
    `%% ${SIGNATURE}`,
    ...stubs.map(nodeLine),
    ...stages.flatMap(({ id, label, nodes }) => [
      `subgraph ${id}["${label}"]`,
      ...nodes.map((node) => `  ${nodeLine(node)}`),
      "end",
    ]),
    ...edges.map(edgeLine),
    `classDef cached fill:${COLOURS.cached},color:${COLOURS.text}`,
  ];
  return ["flowchart LR", ...body.map((line) => `  ${line}`), ""].join("\n");
}
