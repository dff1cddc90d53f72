// Generates the loop that runs a chain of steps. Each chain gets code of its own, so that every call in it has one
// target, which V8 can inline. Only the kinds of the steps go into the code, never the user's text.
import { IllegalArgumentException } from "../errors.js";
import { preview } from "../values/format.js";
import type { Layout } from "../values/layout.js";
import { notAPair } from "../values/pair.js";
import type { PairSink, Sink, Step, StepKind } from "./pipeline.js";
import type { Origin, TaskContext } from "./task-context.js";

/** Push takes one batch and says whether the sink is full; await does so asynchronously; pull takes all, and yields. */
type Mode = "push" | "await" | "pull";
export type Loop = (
  input: unknown,
  steps: readonly Step[],
  context: TaskContext,
  sink?: Sink<never> | PairSink,
  origin?: Origin,
) => unknown;

interface Names {
  readonly input: string;
  readonly output: string;
  /** A statement that calls the step's function, and leaves what it returns in `result`. */
  call(argument: string): string;
  readonly result: string;
}

const requirePair = (input: string): string =>
  `if (!Array.isArray(${input}) || ${input}.length !== 2) notAPair(${input});`;

const refusePromise = (name: string, refusal: string = "promiseAsRecord"): string =>
  `if (typeof ${name} === "object" && ${name} instanceof Promise) ${refusal}(${name}.catch(() => {}));`;

/** For each kind of step, code that makes `output` from `input`, and opens a block for the steps after it. */
const TEMPLATES: Record<StepKind, (names: Names) => string> = {
  map: ({ input, output, call, result }) => `${call(input)} { const ${output} = ${result};`,
  filter: ({ input, output, call, result }) => `${call(input)} if (${result}) { const ${output} = ${input};`,
  flatMap: ({ input, output, call, result }) =>
    `${call(input)} for (const ${output} of iterable(${result})) { ${refusePromise(output)}`,
  keyBy: ({ input, output, call, result }) => `${call(input)} { const ${output} = [${result}, ${input}];`,
  keys: ({ input, output }) => `${requirePair(input)} { const ${output} = ${input}[0];`,
  values: ({ input, output }) => `${requirePair(input)} { const ${output} = ${input}[1];`,
  mapValues: ({ input, output, call, result }) =>
    `${requirePair(input)} ${call(`${input}[1]`)} { const ${output} = [${input}[0], ${result}];`,
  flatMapValues: ({ input, output, call, result }) =>
    `${requirePair(input)} ${call(`${input}[1]`)} for (const value of iterable(${result})) { ${refusePromise("value")} const ${output} = [${input}[0], value];`,
};

function iterable(result: unknown): unknown {
  if (Array.isArray(result) || typeof (result as Iterable<unknown> | null)?.[Symbol.iterator] === "function")
    return result;
  throw new IllegalArgumentException(
    `The function must return an array or another iterable, but returned ${preview(result)}: return [] for no records, or use map`,
  );
}

export function unawaited(): never {
  throw new IllegalArgumentException(
    "The function returned a Promise, but only an async function is awaited: write it as `async x => …`",
  );
}

function promiseAsRecord(): never {
  throw new IllegalArgumentException(
    "The function gave a Promise as a record: make it async, and return `await Promise.all(…)`",
  );
}

/** An error passes through the steps before its own, too. Only the first to see it is to blame. */
function blamer(steps: readonly Step[], context: TaskContext, ofSink: Origin | undefined) {
  let isBlamed = false;
  return (error: unknown, at: number, record: unknown): unknown => {
    if (!isBlamed) context.blame(error, at === steps.length ? ofSink : steps[at].origin, [record]);
    isBlamed = true;
    return error;
  };
}

function codeOfSink(sink: Sink<never> | PairSink | undefined, record: string): string {
  if (!sink) return `yield ${record};`;
  if ("push" in sink) return `if (sink.push(${record})) return true;`;
  return `${requirePair(record)} const key = ${record}[0], value = ${record}[1]; ${sink.pairCode}`;
}

function generate(mode: Mode, steps: readonly Step[], sink?: Sink<never> | PairSink, layout?: Layout): Loop {
  // One `catch` for all steps would need the record in a variable, and V8 could no longer leave records unmade.
  const blaming = (at: number, code: string): string =>
    `try { ${code} } catch (error) { throw blame(error, ${at}, r${at}); }`;
  const last = steps.length;
  let body = blaming(last, codeOfSink(sink, `r${last}`));
  for (let i = last - 1; i >= 0; i--) {
    const call = (argument: string): string =>
      steps[i].isAsync
        ? `const x${i} = await f${i}(${argument}); context.killTaskIfInterrupted();`
        : `const x${i} = f${i}(${argument}); ${refusePromise(`x${i}`, "unawaited")}`;
    const opening = TEMPLATES[steps[i].kind]({ input: `r${i}`, output: `r${i + 1}`, result: `x${i}`, call });
    body = blaming(i, `${opening} ${body} }`);
  }
  const overBatch = `${layout ? "const { view, others, makers } = batch;" : ""}
    for (let i = 0; i < batch.length; i++) { const r0 = ${layout?.readCode ?? "batch[i]"}; ${body} }`;
  const overAll = `for (const batch of batches) { ${overBatch} context.killTaskIfInterrupted(); }`;
  const code = `"use strict";
    return ${{ push: "function", await: "async function", pull: "function*" }[mode]} fused(${mode === "pull" ? "batches" : "batch"}, steps, context, sink, origin) {
      ${steps.map((_, i) => `const f${i} = steps[${i}].f;`).join(" ")}
      const blame = blamer(steps, context, origin);
      ${mode === "pull" ? overAll : overBatch}
    }`;
  const helpers = { notAPair, iterable, unawaited, promiseAsRecord, blamer };
  return new Function(...Object.keys(helpers), code)(...Object.values(helpers)) as Loop;
}

const MAX_LOOPS = 500;
const loops = new Map<string, Loop>();

export function fusedLoop(mode: Mode, steps: readonly Step[], sink?: Sink<never> | PairSink, layout?: Layout): Loop {
  const key = [
    mode,
    sink?.constructor.name,
    sink && "callee" in sink && String(sink.callee),
    layout?.notation,
    ...steps.map(({ kind, f, isAsync }) => `${kind} ${isAsync} ${String(f)}`),
  ].join("\0");
  let loop = loops.get(key);
  if (!loop) {
    if (loops.size >= MAX_LOOPS) loops.clear();
    loops.set(key, (loop = generate(mode, steps, sink, layout)));
  }
  return loop;
}
