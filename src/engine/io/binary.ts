// Files as bytes: whole, or in records of one length.
import { IOException } from "../errors.js";
import type { TaskContext } from "../executor/task-context.js";
import { formatBytes } from "../values/number-format.js";
import { identityOf } from "../values/identity.js";
import { SHOW } from "../values/protocols.js";
import { fileSystem, withFile } from "./file-system.js";
import type { InputFile } from "./listing.js";
import { asUri } from "./paths.js";
import type { FileSplit } from "./splits.js";

const READ_BYTES = 256 * 1024;
/** The longest array on the JVM. */
const MAX_FILE_BYTES = 2 ** 31 - 1;

/** A file that is read only when its bytes are asked for, so that it costs nothing to pass on. */
export class PortableDataStream {
  constructor(private readonly path: string) {}

  getPath(): string {
    return asUri(this.path);
  }

  toArray(): Buffer {
    const size = fileSystem.status(this.path)?.size ?? 0;
    if (size > MAX_FILE_BYTES)
      throw new IOException(`${this.path} is longer than ${formatBytes(MAX_FILE_BYTES)}. Use binaryRecords.`);
    return withFile(this.path, (file) => file.read(0, size));
  }

  [SHOW](): string {
    return identityOf(this);
  }
}

export function requireWholeRecords({ path, size }: InputFile, length: number): void {
  if (size % length !== 0)
    throw new IOException(`${path} has ${size} bytes, which is no whole number of records of ${length}`);
}

/** The records that start in a split. */
export function* fixedLengthRecords(
  { path, start, end }: FileSplit,
  length: number,
  context: TaskContext,
): Generator<Buffer[]> {
  const file = fileSystem.open(path, context);
  const [last, step] = [Math.ceil(end / length), Math.ceil(READ_BYTES / length)];
  for (let first = Math.ceil(start / length); first < last; first += step) {
    const count = Math.min(step, last - first);
    const bytes = file.read(first * length, count * length);
    yield Array.from({ length: count }, (_, i) => bytes.subarray(i * length, (i + 1) * length));
  }
  file.close();
}
