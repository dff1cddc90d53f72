import { findSourceMap } from "node:module";
import { basename } from "node:path";
import { isEngineFile } from "./installation.js";
import { sourceLineOf } from "./line-map.js";
import { onInterrupt } from "./waiting.js";

/** Where the user's code called the engine: `map at <console>:25`. */
export interface CallSite {
  readonly operation: string;
  readonly location: string;
}

const MAX_ENGINE_FRAMES = 24;
let overriding: CallSite | undefined;

export const formatCallSite = ({ operation, location }: CallSite): string => `${operation} at ${location}`;

/** For work that is done later than the user's call, when that is on the stack no more. */
export function atCallSite<Result>(site: CallSite, work: () => Result): Result {
  const outer = overriding;
  const restore = (): void => void (overriding = outer);
  const stopListening = onInterrupt(restore);
  overriding = site;
  try {
    return work();
  } finally {
    stopListening();
    restore();
  }
}

function currentFrames(): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Error.prepareStackTrace = (_, frames) => frames;
  Error.stackTraceLimit = MAX_ENGINE_FRAMES;
  try {
    return new Error().stack as unknown as NodeJS.CallSite[];
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

function locationOf(frame: NodeJS.CallSite, file: string): string {
  const line = frame.getLineNumber() ?? 1;
  const mapped = findSourceMap(file)?.findEntry(line - 1, (frame.getColumnNumber() ?? 1) - 1);
  const sourceLine = mapped && "originalLine" in mapped ? mapped.originalLine + 1 : sourceLineOf(line);
  return `${basename(file.startsWith("file:") ? decodeURI(file) : file)}:${sourceLine}`;
}

/** As in Spark: the outermost engine method on the stack, and the line that called it. */
export function captureCallSite(): CallSite {
  if (overriding) return overriding;
  let operation = "<unknown>";
  for (const frame of currentFrames()) {
    const file = frame.getFileName();
    if (!file) continue;
    if (!isEngineFile(file)) return { operation, location: locationOf(frame, file) };
    operation = frame.getFunctionName()?.replace(/^_(?=[A-Z])/, "") ?? operation;
  }
  return { operation, location: "<unknown>" };
}
