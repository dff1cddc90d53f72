// What only V8's inspector can tell: the variables that a function closes over, and which objects are still reachable.
// An in-process session answers before `post` returns, so all of this is synchronous. It opens no port.
import type { Runtime, Session } from "node:inspector";
import { loadDependency } from "./installation.js";

const EXCHANGE = "spark-shell-ts.inspector";
const objectGroup = EXCHANGE;
/** The inspector speaks of objects by id. Values cross between it and us through this object. */
const exchange: { value?: unknown } = {};
let session: Session | undefined;

function connect(): Session {
  if (session) return session;
  session = new (loadDependency<typeof import("node:inspector")>("node:inspector").Session)();
  session.connect();
  return session;
}

function post<Result>(method: string, params: object = {}): Result {
  let outcome: { error: Error | null; result?: object } | undefined;
  connect().post(method, params, (error, result) => (outcome = { error, result }));
  if (outcome?.error) throw outcome.error;
  return outcome?.result as Result;
}

let exchangeId: string | undefined;

function idOfExchange(): string {
  if (exchangeId) return exchangeId;
  Object.defineProperty(globalThis, Symbol.for(EXCHANGE), { value: exchange, configurable: true });
  const expression = `globalThis[Symbol.for(${JSON.stringify(EXCHANGE)})]`;
  exchangeId = post<Runtime.EvaluateReturnType>("Runtime.evaluate", { expression }).result.objectId!;
  Reflect.deleteProperty(globalThis, Symbol.for(EXCHANGE));
  return exchangeId;
}

/** Gives the same few texts to the inspector every time, which V8 then compiles only once. */
function callOnExchange(functionDeclaration: string, ...objectIds: string[]): Runtime.RemoteObject {
  const call = { objectId: idOfExchange(), functionDeclaration, objectGroup };
  const args = objectIds.map((objectId) => ({ objectId }));
  return post<Runtime.CallFunctionOnReturnType>("Runtime.callFunctionOn", { ...call, arguments: args }).result;
}

function withRemote<Result>(value: unknown, use: (objectId: string) => Result): Result {
  exchange.value = value;
  try {
    return use(callOnExchange("function () { return this.value }").objectId!);
  } finally {
    exchange.value = undefined;
    post("Runtime.releaseObjectGroup", { objectGroup });
  }
}

function localValue(remote: Runtime.RemoteObject | undefined): unknown {
  if (!remote?.objectId) return remote?.value;
  callOnExchange("function (value) { this.value = value }", remote.objectId);
  return exchange.value;
}

export interface Scope {
  /** Such as "Closure (main)", "Module" or "Global". */
  readonly description: string;
  readonly object: Record<string, unknown>;
}

export interface FunctionInternals {
  /** Innermost first. */
  readonly scopes: Scope[];
  readonly scriptId: string | undefined;
  /** For the result of `bind`: the target, its `this`, and its first arguments. */
  readonly bound: [target: unknown, receiver: unknown, ...args: unknown[]] | undefined;
}

export function internalsOf(f: unknown): FunctionInternals {
  return withRemote(f, (objectId) => {
    const found = post<Runtime.GetPropertiesReturnType>("Runtime.getProperties", { objectId, ownProperties: true });
    const slot = (name: string): Runtime.RemoteObject | undefined =>
      found.internalProperties?.find((property) => property.name === `[[${name}]]`)?.value;
    const [target, receiver, args] = ["TargetFunction", "BoundThis", "BoundArgs"].map((name) => localValue(slot(name)));
    return {
      scopes: Array.from((localValue(slot("Scopes")) ?? []) as Scope[]),
      scriptId: slot("FunctionLocation")?.value?.scriptId,
      bound: target ? [target, receiver, ...Array.from(args as unknown[])] : undefined,
    };
  });
}

export interface Script {
  readonly url: string;
  readonly source: string;
}

export function scriptOf(scriptId: string): Script {
  let url = "";
  const note = ({ params }: { params: { scriptId: string; url: string } }): void => {
    if (params.scriptId === scriptId) url = params.url;
  };
  connect().on("Debugger.scriptParsed", note);
  try {
    post("Debugger.enable");
    return { url, source: post<{ scriptSource: string }>("Debugger.getScriptSource", { scriptId }).scriptSource };
  } finally {
    connect().off("Debugger.scriptParsed", note);
    post("Debugger.disable");
  }
}

/** The instances of a class that survive a full collection. Unlike `WeakRef`, this works inside a synchronous loop. */
export function reachableInstances<T>(type: { prototype: T }): T[] {
  return withRemote(type.prototype, (prototypeObjectId) => {
    const found = post<Runtime.QueryObjectsReturnType>("Runtime.queryObjects", { prototypeObjectId, objectGroup });
    return Array.from(localValue(found.objects) as T[]);
  });
}

/** V8 does not count shared memory when it decides to collect, so dropped blocks would linger without this. */
export function collectGarbageSoon(): void {
  connect().post("HeapProfiler.collectGarbage");
}
