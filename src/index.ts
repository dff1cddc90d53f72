export {
  AccumulatorV2,
  BoundedDouble,
  Broadcast,
  CollectionAccumulator,
  Configuration,
  DateOnly,
  Dependency,
  DoubleAccumulator,
  DStream,
  Duration,
  ExactDecimal,
  HashPartitioner,
  LongAccumulator,
  Milliseconds,
  Minutes,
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
  Row,
  Seconds,
  ShuffleDependency,
  Some,
  SparkConf,
  SparkContext,
  SparkException,
  SparkSession,
  StatCounter,
  StorageLevel,
  StreamingContext,
  TaskContext,
  Time,
  Timestamp,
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
export type { PortableDataStream } from "./engine/io/binary.js";
export type { CsvOptions, CsvWriteOptions } from "./engine/io/csv/options.js";
export type { JsonOptions } from "./engine/io/json/read.js";
export type { ParquetOptions } from "./engine/io/parquet/read.js";
export type { ParquetWriteOptions } from "./engine/io/parquet/write.js";
export type { TableOptions } from "./engine/rdd/api/table-saving.js";
export type { CassandraOptions } from "./engine/rdd/cassandra-rdd.js";
export type { TextOptions } from "./engine/rdd/file-sources.js";
export type { HBaseOptions } from "./engine/rdd/hbase-rdd.js";
export type { SqlOptions } from "./engine/rdd/jdbc-rdd.js";
export type { StreamOptions } from "./engine/rdd/stream-source.js";
export type { DataFrame } from "./engine/sql/data-frame.js";
export type { DataFrameReader } from "./engine/sql/reader.js";

/** All three are `number`. In the shell, they choose how a value is printed and where a key is placed. */
export type Int = number;
export type Long = number;
export type Double = number;
