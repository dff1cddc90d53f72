// The engine as the shell and the threads see it. Users of the package see only public.ts.
export * from "./public.js";
export * as publicApi from "./public.js";

export { formatCallSite } from "./call-site.js";
export { mapLines, withSourceLines } from "./line-map.js";
export { undefinedCell, type Cell } from "./closure/cell.js";
export { importerAt, requireAt } from "./closure/modules.js";
export {
  boundIdentifiers,
  declaredIdentifiers,
  freeReferences,
  hoistedIdentifiers,
  outerReceivers,
  redirect,
  type Reference,
} from "./closure/references.js";
export { registerBundleValues, shippable, SHIPPED_FIELDS } from "./closure/registry.js";
export { applyEdits, childrenOf, inserting, parseProgram, replacing, type Edit } from "./closure/syntax.js";
export { NotInstalled } from "./cluster/spark-home.js";
export { serveSpark } from "./cluster/worker/serve-spark.js";
export type { ObjectFileOptions } from "./context-sources.js";
export { setDefaultConf, SPARK_VERSION } from "./context.js";
export { cancelJobsOfAllContexts, type FutureAction } from "./driver/driver.js";
export { shapeOfStage } from "./driver/planner.js";
export { watchProgress, type JobProgress } from "./driver/progress.js";
export { JobFailedException } from "./driver/running-job.js";
export { codeOf, messageOf } from "./errors.js";
export { serveTasks } from "./executor/serve-tasks.js";
export { announceTag } from "./inferred-tag.js";
export { bundledFile, loadDependency, packageVersion } from "./installation.js";
export { reserveStandardInput } from "./io/standard-input.js";
export * as looking from "./looking/index.js";
export { withoutPasswords } from "./network/passwords.js";
export { printlnAs } from "./println.js";
export { JavaRandom } from "./random/java-random.js";
export * as ordered from "./rdd/api/ordered.js";
export type { PartitionEvaluatorFactory } from "./rdd/api/transformations.js";
export type { PartitionCoalescer } from "./rdd/coalesced-rdd.js";
export { storageInfoOf, type RDDInfo } from "./rdd/debug-string.js";
export { describePartitioner, explainPartitionCount, sourceOfPartition } from "./rdd/explain.js";
export type { Partition } from "./rdd/rdd.js";
export type { BlockStatus, JobRecord, StageRecord, StoredAmount, TaskRecord } from "./scheduler/protocol.js";
export { readSettings } from "./settings.js";
export { sleep } from "./streaming/clock.js";
export { formatResult, formatValue, preview, truncate } from "./values/format.js";
export { equal } from "./values/equality.js";
export { hashCode, hashingOf, scalaHash } from "./values/hash.js";
export { identityHash, identityOf } from "./values/identity.js";
export { mutableMapOrder, triePath } from "./values/jvm-order.js";
export * as murmur from "./values/murmur.js";
export { formatBytes, formatDouble, formatFixed } from "./values/number-format.js";
export { compare, type Comparator } from "./values/ordering.js";
export { plainDecimal, plainInt } from "./values/parse-number.js";
export { classNameOf, SHOW, TAG, type ShowInner } from "./values/protocols.js";
export { Range } from "./values/range.js";
export { RecordIterator } from "./values/record-iterator.js";
export { refine } from "./values/refine.js";
export * as tags from "./values/tag.js";
export type { Tag } from "./values/tag.js";
export type { Definition } from "./values/wire.js";
export { guardWaits } from "./waiting.js";
