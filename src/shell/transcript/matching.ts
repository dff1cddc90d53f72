const WILDCARD = "...";

function matchesText(expected: string, actual: string): boolean {
  const parts = expected.split(WILDCARD);
  if (parts.length === 1) return expected === actual;
  const [first, last] = [parts[0], parts.at(-1)!];
  if (!actual.startsWith(first)) return false;
  let position = first.length;
  for (const part of parts.slice(1, -1)) {
    position = actual.indexOf(part, position);
    if (position < 0) return false;
    position += part.length;
  }
  return actual.length - last.length >= position && actual.endsWith(last);
}

/** Whether output is as expected. `...` matches anything, and on a line of its own also no line at all. */
export function matches(expected: readonly string[], actual: readonly string[]): boolean {
  const pattern = expected.map((line) => (line === WILDCARD ? line : `${line}\n`)).join("");
  return matchesText(pattern, actual.map((line) => `${line}\n`).join(""));
}

export interface DiffLine {
  readonly kind: "same" | "removed" | "added";
  readonly text: string;
}

/** Aligning takes time in proportion to both lengths. Longer outputs are shown whole. */
const MAX_CELLS = 1_000_000;

/** The longest alignment of the lines. One that still matches keeps its expected text, wildcards and all. */
export function diff(expected: readonly string[], actual: readonly string[]): DiffLine[] {
  const isAligned = expected.length * actual.length <= MAX_CELLS;
  const agree = (i: number, j: number): boolean =>
    isAligned && expected[i] !== WILDCARD && matchesText(expected[i], actual[j]);
  const lengths = Array.from({ length: expected.length + 1 }, () => new Uint32Array(isAligned ? actual.length + 1 : 0));
  for (let i = expected.length - 1; isAligned && i >= 0; i--) {
    for (let j = actual.length - 1; j >= 0; j--) {
      lengths[i][j] = agree(i, j) ? lengths[i + 1][j + 1] + 1 : Math.max(lengths[i + 1][j], lengths[i][j + 1]);
    }
  }

  const lines: DiffLine[] = [];
  let [removed, added]: string[][] = [[], []];
  function closeGap(): void {
    // A wildcard line stands for whatever is left once the changed lines around it have their counterparts.
    const wildcard = removed.indexOf(WILDCARD);
    const after = wildcard < 0 ? 0 : removed.length - wildcard - 1;
    const addedAfter = added.splice(Math.max(Math.min(wildcard, added.length), added.length - after, 0));
    const change = (gone: string[], come: string[]): void => {
      for (const text of gone) lines.push({ kind: "removed", text });
      for (const text of come) lines.push({ kind: "added", text });
    };
    change(wildcard < 0 ? removed : removed.slice(0, wildcard), wildcard < 0 ? added : added.slice(0, wildcard));
    if (wildcard >= 0) lines.push({ kind: "same", text: WILDCARD });
    if (wildcard >= 0) change(removed.slice(wildcard + 1), addedAfter);
    [removed, added] = [[], []];
  }
  for (let i = 0, j = 0; i < expected.length || j < actual.length;) {
    if (i < expected.length && j < actual.length && agree(i, j)) {
      closeGap();
      lines.push({ kind: "same", text: expected[i++] });
      j++;
    } else if (j === actual.length || (i < expected.length && !(lengths[i + 1][j] < lengths[i][j + 1]))) {
      removed.push(expected[i++]);
    } else {
      added.push(actual[j++]);
    }
  }
  closeGap();
  return lines;
}
