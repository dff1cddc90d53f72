import { loadDependency } from "../../../engine/index.js";
import { cut, escapeControls, pad, screenWidth, widthOf } from "./text.js";

export interface Column {
  readonly head: string;
  readonly cells: readonly string[];
  readonly align?: "left" | "right";
  /** On a narrow screen, it may be cut down to this width. Without one, it is never cut. */
  readonly minWidth?: number;
  readonly keptEnd?: "start" | "end";
  /** If cutting is not enough, the columns with the highest number go first, from the right. Those with none stay. */
  readonly spare?: number;
}

interface Fitted extends Column {
  width: number;
}

const GAP = "  ";
/** What a column is cut down to when even the least widths do not fit. */
const LAST_WIDTH = 4;

/** The columns that fit in `room`, where each also takes `spacing`. The widest are cut first. */
function fit(columns: readonly Column[], room: number, spacing: number): Fitted[] {
  const kept = columns.map((column): Fitted => {
    const [head, ...cells] = [column.head, ...column.cells].map(escapeControls);
    return {
      ...column,
      head,
      cells,
      width: cells.reduce((most, cell) => Math.max(most, widthOf(cell)), widthOf(head)),
    };
  });
  const least = ({ width, minWidth = width }: Fitted): number => Math.min(width, minWidth);
  let needed = kept.reduce((sum, column) => sum + least(column) + spacing, 0);
  for (const column of kept.toReversed().sort((a, b) => (b.spare ?? 0) - (a.spare ?? 0))) {
    if (needed <= room || !column.spare) break;
    kept.splice(kept.indexOf(column), 1);
    needed -= least(column) + spacing;
  }
  const cuttable = kept.filter(({ minWidth }) => minWidth !== undefined);
  for (let excess = kept.reduce((sum, { width }) => sum + width + spacing, -room); excess > 0; excess--) {
    const narrowable = cuttable.filter(({ width, minWidth }) => width > (needed > room ? LAST_WIDTH : minWidth!));
    const [widest] = narrowable.sort((a, b) => b.width - a.width);
    if (widest) widest.width--;
  }
  return kept;
}

/** The heads, and then each row, as padded cells. */
function rowsOf(columns: readonly Fitted[]): string[][] {
  const texts = columns.map(({ head, cells, width, align, keptEnd }) =>
    [head, ...cells].map((cell) => pad(cut(cell, width, keptEnd), width, align)),
  );
  return texts[0].map((_, row) => texts.map((column) => column[row]));
}

const onScreen = (lines: readonly string[]): string => lines.map((line) => cut(line, screenWidth())).join("\n");

/** A table with borders, and how many of its columns had no room. */
export function boxedTable(columns: readonly Column[]): { text: string; columnsLeftOut: number } {
  const fitted = fit(columns, screenWidth() - 1, 3);
  const [head, ...rows] = rowsOf(fitted);
  const Table = loadDependency<typeof import("cli-table3")>("cli-table3");
  const table = new Table({ head, style: { head: [], border: [], compact: true } });
  table.push(...rows);
  const text = onScreen(table.toString().split("\n"));
  return { text, columnsLeftOut: columns.length - fitted.length };
}

/** Aligned columns with no borders. A column with nothing in it is left out, and so is a line of empty heads. */
export function plainTable(columns: readonly Column[], indent: string = ""): string {
  const filled = columns.filter(({ cells }) => cells.some(Boolean));
  if (filled.length === 0) return "";
  const [head, ...rows] = rowsOf(fit(filled, screenWidth() - indent.length + GAP.length, GAP.length)).map((cells) =>
    (indent + cells.join(GAP)).trimEnd(),
  );
  return onScreen(head ? [head, ...rows] : rows);
}

/** Makes columns from a list of rows. */
export const columnsOf =
  <Row>(rows: readonly Row[]) =>
  (head: string, cellOf: (row: Row) => string | number, options: Omit<Column, "head" | "cells"> = {}): Column => ({
    head,
    cells: rows.map((row) => String(cellOf(row))),
    ...options,
  });
