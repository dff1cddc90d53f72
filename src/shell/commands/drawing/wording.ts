import { classNameOf, formatBytes, type RDD } from "../../../engine/index.js";

const MAX_RUNS = 4;

export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

export const labelOf = (rdd: RDD<unknown>): string => `${classNameOf(rdd)}[${rdd.id}]`;

/** Nothing for 0, so that a table shows only what happened. */
export const sizeText = (bytes: number): string => (bytes === 0 ? "" : formatBytes(bytes).replace(".0 B", " B"));

export function timeText(milliseconds: number): string {
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`;
  const seconds = Math.round(milliseconds / 1000);
  return seconds < 60 ? `${(milliseconds / 1000).toFixed(1)} s` : `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
}

/** Whole numbers in order, with runs joined: "0-2, 5". */
export function numberList(numbers: Iterable<number>, prefix: string = ""): string {
  const runs: [first: number, last: number][] = [];
  for (const n of [...new Set(numbers)].sort((a, b) => a - b)) {
    if (runs.at(-1)?.[1] === n - 1) runs.at(-1)![1] = n;
    else runs.push([n, n]);
  }
  const texts = runs
    .slice(0, MAX_RUNS)
    .map(
      ([first, last]) =>
        prefix + first + (last === first ? "" : last === first + 1 ? `, ${prefix}${last}` : `-${last}`),
    );
  return [...texts, ...(runs.length > MAX_RUNS ? ["..."] : [])].join(", ");
}

/** The first of `count` records, with a mark if there are more. */
export const recordList = (first: readonly string[], count: number): string =>
  [...first, ...(count > first.length ? ["..."] : [])].join(", ");
