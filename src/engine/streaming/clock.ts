// Batches run on the driver's one thread: from a timer while it is idle, and from here while it is blocked.
import { guarded } from "../waiting.js";

export interface Ticking {
  /** Infinity while a batch runs. */
  dueTime(): number;
  runBatch(): void;
}

export const ticking = new Set<Ticking>();

const LONGEST_NAP_MS = 1000;
const nobodyWakes = new Int32Array(new SharedArrayBuffer(4));

/** Blocks for a time, or until `isDone`, and runs the batches that fall due meanwhile. */
export function sleep(milliseconds: number, isDone: () => boolean = () => false): void {
  const deadline = performance.now() + milliseconds;
  while (!isDone() && performance.now() < deadline) {
    const [next] = [...ticking].sort((a, b) => a.dueTime() - b.dueTime());
    const untilDue = (next?.dueTime() ?? Infinity) - Date.now();
    if (untilDue <= 0) next.runBatch();
    else
      guarded(
        () => void Atomics.wait(nobodyWakes, 0, 0, Math.min(LONGEST_NAP_MS, untilDue, deadline - performance.now())),
      );
  }
}
