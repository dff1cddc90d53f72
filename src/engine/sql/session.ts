import { STAYS_ON_DRIVER } from "../closure/registry.js";
import { SparkContext } from "../context.js";
import { identityOf } from "../values/identity.js";
import { SHOW } from "../values/protocols.js";
import { NOT_OFFERED, refuseMembers } from "./not-offered.js";
import { DataFrameReader } from "./reader.js";

/** Spark's way to name its readers, `spark.read`, and nothing else of Spark SQL. */
export class SparkSession {
  /** @internal */
  static readonly notOffered = NOT_OFFERED;

  constructor(readonly sparkContext: SparkContext = SparkContext.getOrCreate()) {}

  get read(): DataFrameReader {
    return new DataFrameReader(this.sparkContext);
  }

  get version(): string {
    return this.sparkContext.version;
  }

  stop(): void {
    this.sparkContext.stop();
  }

  [SHOW](): string {
    return identityOf(this);
  }

  get [STAYS_ON_DRIVER](): string {
    return "only the driver can use a SparkSession: read the files outside the function";
  }
}

refuseMembers(
  SparkSession.prototype,
  `sql table range createDataFrame createDataset emptyDataFrame emptyDataset catalog conf udf readStream streams sqlContext
  newSession implicits experimental listenerManager sessionState sharedState baseRelationToDataFrame executeCommand time`,
  "Use sc, or spark.read.csv(path).rdd.",
);
