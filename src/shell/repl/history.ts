// The file's format is described in docs/prompt.md. Lines are only ever added, each in one write.
import { closeSync, fchmodSync, fstatSync, mkdirSync, openSync, readSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { messageOf, withoutPasswords } from "../../engine/index.js";

const MAX_INPUTS = 10_000;
/** Only the end of the file is read, so that its size does not matter. */
const MAX_BYTES_READ = 4 * 2 ** 20;
const OWNER_ONLY = 0o600;

function lastBytes(fd: number, count: number): string {
  const { size } = fstatSync(fd);
  const bytes = Buffer.alloc(Math.min(size, count));
  return bytes.toString("utf8", 0, bytes.length && readSync(fd, bytes, 0, bytes.length, size - bytes.length));
}

/** A line that is torn, or that a later version has written for another purpose, holds no input. */
function inputIn(line: string): string[] {
  try {
    const { input } = JSON.parse(line);
    return typeof input === "string" ? [input] : [];
  } catch {
    return [];
  }
}

/** The inputs so far, oldest first. With a file, they include those of earlier sessions. */
export class History {
  private known: string[] | undefined;

  constructor(private file?: string) {}

  get inputs(): readonly string[] {
    return this.load();
  }

  add(typed: string): void {
    const [inputs, input] = [this.load(), withoutPasswords(typed)];
    if (input.trim() === "" || input === inputs.at(-1)) return;
    inputs.push(input);
    this.withFile((fd) => {
      const isTorn = !["", "\n"].includes(lastBytes(fd, 1));
      writeSync(fd, `${isTorn ? "\n" : ""}${JSON.stringify({ input })}\n`);
    });
  }

  private load(): string[] {
    this.known ??= this.withFile((fd) =>
      lastBytes(fd, MAX_BYTES_READ)
        .split("\n")
        .slice(-MAX_INPUTS - 1)
        .flatMap(inputIn),
    );
    return (this.known ??= []);
  }

  private withFile<Result>(use: (fd: number) => Result): Result | undefined {
    if (!this.file) return undefined;
    let fd: number | undefined;
    try {
      mkdirSync(dirname(this.file), { recursive: true, mode: 0o700 });
      fd = openSync(this.file, "a+", OWNER_ONLY);
      const stats = fstatSync(fd);
      if (stats.isFile() && stats.mode & 0o077) fchmodSync(fd, OWNER_ONLY);
      return use(fd);
    } catch (error) {
      process.stderr.write(`This session's history is not kept in ${this.file}: ${messageOf(error)}\n`);
      return (this.file = undefined);
    } finally {
      if (fd !== undefined) closeSync(fd);
    }
  }
}
