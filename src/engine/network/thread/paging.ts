import type { Cell } from "../../io/database/cells.js";

/** A page is about this long, however wide its rows are. */
export const [PAGE_BYTES, MAX_PAGE_ROWS] = [2 ** 20, 5000];

export function sizeOf(cell: Cell): number {
  if (cell === null) return 8;
  return Array.isArray(cell) ? cell.reduce((sum: number, part) => sum + sizeOf(part), 8) : 8 + cell.length;
}

/** How many items to ask for, after `count` took `bytes`. It grows by steps, in case those were the narrow ones. */
export const nextPageCount = (count: number, bytes: number, wantedBytes: number): number =>
  Math.max(1, Math.min(MAX_PAGE_ROWS, 8 * count, Math.floor((wantedBytes * count) / bytes)));

export const nextPageRows = (rows: readonly Cell[]): number => nextPageCount(rows.length, sizeOf(rows), PAGE_BYTES);
