import { atCallSite, captureCallSite } from "../call-site.js";
import { STAYS_ON_DRIVER } from "../closure/registry.js";
import type { SparkConf } from "../conf.js";
import { SparkContext } from "../context.js";
import { IllegalStateException, requirement } from "../errors.js";
import type { RDD } from "../rdd/rdd.js";
import { identityOf } from "../values/identity.js";
import { SHOW } from "../values/protocols.js";
import { onInterrupt } from "../waiting.js";
import { withAncestors, type BatchSeries } from "./batches.js";
import { sleep, ticking, type Ticking } from "./clock.js";
import { DStream } from "./dstream.js";
import { folderInput, queueInput, socketInput, type InputRule, type RDDQueue } from "./inputs.js";
import { millisecondsIn, type Duration } from "./time.js";

type State = "INITIALIZED" | "ACTIVE" | "STOPPED";

/** Cuts its inputs into batches by the clock, and runs each batch as ordinary jobs. */
export class StreamingContext {
  readonly sparkContext: SparkContext;
  private readonly interval: number;
  private readonly outputs: { series: BatchSeries<unknown>; run(time: number): unknown }[] = [];
  private state: State = "INITIALIZED";
  /** The streams that outputs need, each after its parents. */
  private graph: BatchSeries<unknown>[] = [];
  private remembered = 0;
  private zeroTime = 0;
  private nextTime = 0;
  private isInBatch = false;
  private timer: NodeJS.Timeout | undefined;
  private failure: [unknown] | undefined;
  private readonly whenStopped: (() => void)[] = [];
  private waiterCount = 0;

  constructor(contextOrConf: SparkContext | SparkConf, batchDuration: Duration);
  constructor(master: string, appName: string, batchDuration: Duration);
  constructor(first: SparkContext | SparkConf | string, second: Duration | string, third?: Duration) {
    this.interval = millisecondsIn(third ?? (second as Duration), "StreamingContext");
    if (first instanceof SparkContext) this.sparkContext = first;
    else
      this.sparkContext = typeof first === "string" ? new SparkContext(first, String(second)) : new SparkContext(first);
  }

  /** The lines that a TCP server sends. A connection that ends is made again. */
  socketTextStream(hostname: string, port: number): DStream<string> {
    return this.input(socketInput(this.sparkContext, this.interval, hostname, port));
  }

  /** The lines of the files that appear in a folder after `start`. */
  textFileStream(directory: string): DStream<string> {
    return this.input(folderInput(this.sparkContext, directory));
  }

  /** Takes one RDD from the queue for each batch, or all that it has. */
  queueStream<T>(queue: RDDQueue<T>, oneAtATime: boolean = true, defaultRDD?: RDD<T>): DStream<T> {
    return this.input(queueInput(this.sparkContext, queue, oneAtATime, defaultRDD));
  }

  /** Sets the folder in which streams that have a state keep it. */
  checkpoint(directory: string): void {
    this.sparkContext.setCheckpointDir(directory);
  }

  /** Keeps each batch readable for this much longer than the streams need it. */
  remember(duration: Duration): void {
    this.remembered = millisecondsIn(duration, "remember");
  }

  getState(): State {
    return this.state;
  }

  /** Batches run from now on, whenever the driver is idle or waits. */
  start(): void {
    if (this.state === "ACTIVE") return;
    if (this.state === "STOPPED") throw new IllegalStateException("StreamingContext has already been stopped");
    requirement(this.outputs.length > 0, "No output operations registered, so nothing to execute");
    this.sparkContext.driver.requireRunning();
    this.zeroTime = Math.floor(Date.now() / this.interval) * this.interval;
    this.nextTime = this.zeroTime + this.interval;
    this.graph = withAncestors(this.outputs.map(({ series }) => series));
    try {
      for (const { rule } of this.graph) rule.start?.(this.nextTime);
    } catch (error) {
      for (const { rule } of this.graph) rule.stop?.();
      throw error;
    }
    const clock: Ticking = {
      dueTime: () => (this.isInBatch ? Infinity : this.nextTime),
      runBatch: () => this.runBatch(),
    };
    this.state = "ACTIVE";
    ticking.add(clock);
    this.whenStopped.push(
      () => ticking.delete(clock),
      onInterrupt(() => this.end()),
    );
    this.setTimer();
  }

  /** Blocks until the context stops, and throws the error that stopped it. */
  awaitTermination(): void {
    this.awaitTerminationOrTimeout(Infinity);
  }

  /** Gives whether it has stopped. */
  awaitTerminationOrTimeout(milliseconds: number): boolean {
    this.requireAwaitable();
    this.waiterCount++;
    sleep(milliseconds, () => this.state === "STOPPED");
    this.waiterCount--;
    if (this.failure) throw this.failure[0];
    return this.state === "STOPPED";
  }

  /** As `awaitTermination`, for a program whose own timers and servers must run meanwhile. */
  async awaitTerminationAsync(): Promise<void> {
    this.requireAwaitable();
    this.waiterCount++;
    if (this.state !== "STOPPED") await new Promise<void>((resolve) => this.whenStopped.push(resolve));
    if (this.failure) throw this.failure[0];
  }

  /** As in Spark, it stops the `SparkContext` too unless told not to. A graceful stop first runs what has come in. */
  stop(stopSparkContext: boolean = true, stopGracefully: boolean = false): void {
    const last = Date.now();
    if (stopGracefully && !this.isInBatch)
      sleep(Infinity, () => this.state !== "ACTIVE" || this.nextTime - this.interval >= last);
    this.end();
    if (stopSparkContext) this.sparkContext.stop();
  }

  toString(): string {
    return identityOf(this);
  }

  [SHOW](): string {
    return identityOf(this);
  }

  get [STAYS_ON_DRIVER](): string {
    return "only the driver can use a StreamingContext";
  }

  /** @internal */
  requireNotStarted(): void {
    if (this.state === "INITIALIZED") return;
    const verb = this.state === "ACTIVE" ? "starting" : "stopping";
    throw new IllegalStateException(
      `Adding new inputs, transformations, and output operations after ${verb} a context is not supported`,
    );
  }

  /** @internal */
  addOutput(series: BatchSeries<unknown>, run: (time: number) => unknown): void {
    this.requireNotStarted();
    const site = captureCallSite();
    this.outputs.push({ series, run: (time) => atCallSite(site, () => run(time)) });
  }

  private input<T>(rule: InputRule<T>): DStream<T> {
    return new DStream(this, { ...rule, parents: [], slide: this.interval });
  }

  private requireAwaitable(): void {
    if (this.state === "INITIALIZED") throw new IllegalStateException("The StreamingContext has not been started");
    if (this.isInBatch) throw new IllegalStateException("A batch cannot wait for its own StreamingContext to stop");
  }

  private setTimer(): void {
    clearTimeout(this.timer);
    // A timer may fire a moment early.
    const tick = (): void => (Date.now() >= this.nextTime ? this.runBatch() : this.setTimer());
    if (this.state === "ACTIVE") this.timer = setTimeout(tick, Math.max(0, this.nextTime - Date.now()));
  }

  private runBatch(): void {
    if (this.sparkContext.isStopped) return this.end();
    const time = this.nextTime;
    const isDue = ({ rule }: BatchSeries<unknown>): boolean => (time - this.zeroTime) % rule.slide === 0;
    const horizon = this.graph.reduce((sum, { rule }) => sum + (rule.lookBack ?? 0), this.remembered + this.interval);
    this.isInBatch = true;
    try {
      for (const series of this.graph) if (isDue(series)) series.generate(time);
      for (const { series, run } of this.outputs) if (this.state === "ACTIVE" && isDue(series)) run(time);
      if (this.state === "ACTIVE") for (const series of this.graph) series.forgetUpTo(time - horizon);
    } catch (error) {
      const wasStopped = this.state === "STOPPED";
      if (!wasStopped) this.failure = [error];
      this.end();
      if (wasStopped || this.waiterCount === 0) throw error;
    } finally {
      this.isInBatch = false;
    }
    this.nextTime += this.interval;
    this.setTimer();
  }

  private end(): void {
    [this.state, this.isInBatch] = ["STOPPED", false];
    clearTimeout(this.timer);
    for (const { rule } of this.graph) rule.stop?.();
    for (const step of this.whenStopped.splice(0)) step();
  }
}
