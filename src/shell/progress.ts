// The progress bar. It is one line on stderr, which is wiped before anything else is written.
import { fstatSync, writeSync } from "node:fs";
import { stripVTControlCharacters } from "node:util";
import { watchProgress, type JobProgress } from "../engine/index.js";
import { grouped, timeText } from "./commands/drawing/wording.js";

const SETTING = "spark.ui.showConsoleProgress";
const WIPE = "\r\x1b[K";
/** With wrapping off, the bar stays on one line even if the window has shrunk since its width was read. */
const [WRAP_OFF, WRAP_ON] = ["\x1b[?7l", "\x1b[?7h"];
const [MIN_BAR_WIDTH, MAX_BAR_WIDTH] = [5, 40];
/** A job that prints shows that it is alive, and what goes through a pipe takes a moment to reach the screen. */
const QUIET_MS = 300;
/** Enough of a write's end to hold its last character and the colour codes after it. */
const TAIL_LENGTH = 256;

/** As Spark's: tasks that have finished, plus those that run, out of all. */
export function progressLine({ stages, milliseconds }: Omit<JobProgress, "context">, width: number): string {
  const [finished, running, total] = (["finished", "running", "total"] as const).map((count) =>
    stages.reduce((sum, stage) => sum + stage[count], 0),
  );
  const [{ id }] = stages;
  const name = id < 0 ? "Looking" : stages.length > 1 ? `${stages.length} stages` : `Stage ${id}`;
  const counts = `(${grouped(finished)} + ${running}) / ${grouped(total)}`;
  const time = timeText(milliseconds);
  // Room for the counts at their longest, so that the bar keeps its length.
  const countsWidth = Math.max(counts.length, 2 * grouped(total).length + 10);
  const room = Math.min(MAX_BAR_WIDTH, width - name.length - countsWidth - Math.max(6, time.length) - 6);
  if (room < MIN_BAR_WIDTH) return `${counts} ${time}`.slice(0, width);
  const bar = `${"=".repeat(Math.floor(((room - 1) * finished) / total))}>`;
  return `[${name}: ${bar.padEnd(room)} ${counts.padStart(countsWidth)}] ${time}`;
}

class ProgressBar {
  private shownJob: object | undefined;
  private isAtLineStart = true;
  private lastOutputAt = -Infinity;

  advanced(job: object, progress: JobProgress): void {
    if (progress.stages.length === 0 || (this.shownJob ?? job) !== job || !this.hasLineToItself()) return;
    if (progress.context.getConf().get(SETTING, "true").trim().toLowerCase() === "false") return;
    this.shownJob = job;
    draw(`${WRAP_OFF}\r${progressLine(progress, (process.stderr.columns || 80) - 1)}\x1b[K\r${WRAP_ON}`);
  }

  ended(job: object): void {
    if (job === this.shownJob) this.wipe();
  }

  wipe(): void {
    if (this.shownJob) draw(WIPE);
    this.shownJob = undefined;
  }

  /** From now on, the bar gives way to whatever is written to the stream. */
  giveWayTo(stream: NodeJS.WriteStream): void {
    const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
    stream.write = (data: string | Uint8Array, ...rest: unknown[]): boolean => {
      this.wipe();
      const hasRoom = write(data, ...rest);
      const tail = stripVTControlCharacters(Buffer.from(data.slice(-TAIL_LENGTH)).toString());
      // A carriage return alone leaves the line's text in place.
      const end = tail.replace(/\r+$/, "").at(-1);
      if (end !== undefined) [this.isAtLineStart, this.lastOutputAt] = [end === "\n", performance.now()];
      return hasRoom;
    };
  }

  /** A prompt is an unfinished line too, so a job in the background draws nothing over it. */
  private hasLineToItself(): boolean {
    return this.isAtLineStart && performance.now() - this.lastOutputAt >= QUIET_MS;
  }
}

/** Straight to the descriptor, so that the bar is in no transcript. */
function draw(text: string): void {
  try {
    writeSync(process.stderr.fd, text);
  } catch {
    // A terminal that has gone away must not fail the job.
  }
}

/**
 * Shows a bar for each job, of any context, that runs past half a second, if stderr is a terminal. Call it after
 * anything that replaces the standard streams' `write` without calling the one before.
 */
export function showProgress(): void {
  const { stdout, stderr } = process;
  if (!stderr.isTTY || process.env.TERM === "dumb") return;
  const bar = new ProgressBar();
  bar.giveWayTo(stderr);
  if (!fstatSync(stdout.fd).isFile()) bar.giveWayTo(stdout);
  process.on("exit", () => bar.wipe());
  watchProgress(bar);
}
