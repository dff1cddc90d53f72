// Standard input can be read only once, and an RDD many times, so it is copied to the scratch folder first.
import { readSync } from "node:fs";
import { join } from "node:path";
import { codeOf, IOException } from "../errors.js";
import { NO_CLOSER, OpenFile, READ_BYTES } from "./files.js";
import { restoreScratch } from "./scratch.js";

export const STANDARD_INPUT = "-";
const OWNER_ONLY = 0o600;

let state: { readonly refusal: string } | { readonly scratch: string; readonly path: string } | undefined;

/** For a shell that reads its own inputs from there. */
export function reserveStandardInput(): void {
  state = { refusal: "Standard input holds the code. To read data from it, give the code with -e or as a file." };
}

function readSome(buffer: Buffer): number {
  for (;;) {
    try {
      return readSync(0, buffer);
    } catch (error) {
      if (codeOf(error) === "EOF") return 0;
      if (codeOf(error) !== "EAGAIN" && codeOf(error) !== "EINTR") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** The file that has all of it. */
export function spoolStandardInput(scratch: string): string {
  if (state && "refusal" in state) throw new IOException(state.refusal);
  if (state?.scratch === scratch) return state.path;
  if (state) throw new IOException("Standard input has been read by another SparkContext");
  state = { refusal: "Standard input was read only in part, and cannot be read again" };
  restoreScratch(scratch);
  const [file, buffer] = [new OpenFile(join(scratch, "stdin"), "wx", NO_CLOSER, OWNER_ONLY), Buffer.alloc(READ_BYTES)];
  try {
    for (let count; (count = readSome(buffer)) > 0;) file.write(buffer.subarray(0, count));
  } finally {
    file.close();
  }
  state = { scratch, path: file.path };
  return file.path;
}
