import { loadDependency } from "../../engine/index.js";
import type { Span, Style } from "../colours.js";

export interface Place {
  readonly row: number;
  readonly column: number;
}

/** One character on the screen: what draws it, and where that leaves the terminal's cursor. */
export interface Cell {
  readonly drawing: string;
  readonly style: Style | undefined;
  /** Its place in the text, in code units. */
  readonly offset: number;
  readonly after: Place;
}

/** A character with its accents, a flag, or emoji that are joined into one. */
const CLUSTER = /\p{Cc}|(?:\p{RI}\p{RI}|[^])(?:\p{M}|\p{EMod}|\u200d\p{Extended_Pictographic})*/gu;
const TAB_STOP = 4;

export const widthOf = (text: string): number =>
  /^[ -~]*$/.test(text) ? text.length : loadDependency<(text: string) => number>("string-width")(text);

/** A control character in the text must not act on the terminal. */
function glyphsOf(cluster: string, column: number): string[] {
  if (cluster === "\t") return [..." ".repeat(TAB_STOP - (column % TAB_STOP))];
  return /^\p{Cc}/u.test(cluster) ? [...`\\x${cluster.charCodeAt(0).toString(16).padStart(2, "0")}`] : [cluster];
}

/** The terminal wraps long lines itself, so that they can be copied whole. This works out where it does. */
export function layOut(spans: readonly Span[], width: number): Cell[] {
  const cells: Cell[] = [];
  let [row, column, offset] = [0, 0, 0];
  function add(glyph: string, style: Style | undefined): void {
    let drawing = glyph;
    const size = widthOf(glyph);
    if (column + size > width) [drawing, row, column] = [` ${drawing}`, row + 1, 0];
    column += size;
    // In a full row the cursor stays on the last character, until one more moves it down.
    if (column >= width) [drawing, row, column] = [`${drawing} \r`, row + 1, 0];
    cells.push({ drawing, style, offset, after: { row, column } });
  }
  for (const { text, style } of spans) {
    for (const cluster of text.match(CLUSTER) ?? []) {
      if (cluster === "\n")
        cells.push({ drawing: "\r\n", style: undefined, offset, after: { row: ++row, column: (column = 0) } });
      else for (const glyph of glyphsOf(cluster, column)) add(glyph, style);
      offset += cluster.length;
    }
  }
  return cells;
}

/** Names in columns that read downwards, in at most `height` lines. */
export function inColumns(names: readonly string[], width: number, height: number): string {
  const columnWidth = names.reduce((widest, name) => Math.max(widest, widthOf(name)), 0) + 2;
  const count = Math.max(1, Math.floor(width / columnWidth));
  const shown = names.length > count * height ? names.slice(0, count * Math.max(1, height - 1)) : names;
  const rows = Math.ceil(shown.length / count);
  const lines = Array.from({ length: rows }, (_, row) =>
    shown
      .filter((_, i) => i % rows === row)
      .map((name) => name + " ".repeat(columnWidth - widthOf(name)))
      .join("")
      .trimEnd(),
  );
  return [...lines, ...(shown === names ? [] : [`and ${names.length - shown.length} more`])].join("\n");
}
