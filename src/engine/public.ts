// What the package exports, and what the shell binds at its prompt.
import "./setup.js";
import "./io/shippable.js";

export { AccumulatorV2, CollectionAccumulator, DoubleAccumulator, LongAccumulator } from "./accumulators.js";
export { Broadcast } from "./broadcast.js";
export { SparkConf } from "./conf.js";
export { SparkContext } from "./context.js";
export { SparkException } from "./errors.js";
export { TaskContext } from "./executor/task-context.js";
export { Configuration } from "./io/hadoop/configuration.js";
export { println } from "./println.js";
export { Dependency, NarrowDependency, OneToOneDependency, ShuffleDependency } from "./rdd/dependency.js";
export { HashPartitioner, Partitioner } from "./rdd/partitioner.js";
export { RangePartitioner } from "./rdd/range-partitioner.js";
export { RDD } from "./rdd/rdd.js";
export { SparkSession } from "./sql/session.js";
export { BoundedDouble, PartialResult } from "./stats/partial-result.js";
export { StatCounter } from "./stats/stat-counter.js";
export { StorageLevel } from "./storage-level.js";
export { DStream } from "./streaming/dstream.js";
export { StreamingContext } from "./streaming/streaming-context.js";
export { Duration, Milliseconds, Minutes, Seconds, Time } from "./streaming/time.js";
export { None, Option, Some } from "./values/option.js";
export { range } from "./values/range.js";
export { Row } from "./values/row.js";
export { DateOnly, ExactDecimal, Timestamp } from "./values/sql-values.js";
export { ValueMap } from "./values/value-map.js";
