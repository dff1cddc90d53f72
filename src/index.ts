export {
  AccumulatorV2,
  BoundedDouble,
  Broadcast,
  CollectionAccumulator,
  Dependency,
  DoubleAccumulator,
  HashPartitioner,
  LongAccumulator,
  NarrowDependency,
  None,
  OneToOneDependency,
  Option,
  PartialResult,
  Partitioner,
  println,
  range,
  RangePartitioner,
  RDD,
  ShuffleDependency,
  Some,
  SparkConf,
  SparkContext,
  SparkException,
  StatCounter,
  StorageLevel,
  TaskContext,
  ValueMap,
} from "./engine/index.js";
export type {
  FutureAction,
  JobRecord,
  ObjectFileOptions,
  Partition,
  PartitionCoalescer,
  PartitionEvaluatorFactory,
  Range,
  RDDInfo,
  RecordIterator,
  StageRecord,
  TaskRecord,
} from "./engine/index.js";

/** All three are `number`. In the shell, they choose how a value is printed and where a key is placed. */
export type Int = number;
export type Long = number;
export type Double = number;
