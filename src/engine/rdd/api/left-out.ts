// Spark's methods that this engine does not have. The declarations lack them, so `tsc` refuses them; at the prompt,
// where nothing checks types, they say why and what to use.
import { SparkContext } from "../../context.js";
import { UnsupportedOperationException } from "../../errors.js";
import { RDD } from "../rdd.js";

function refuse(prototype: object, names: string, advice: string): void {
  for (const name of names.split(" ").filter((candidate) => !(candidate in prototype))) {
    const value = (): never => {
      throw new UnsupportedOperationException(`${name} is not supported: ${advice}`);
    };
    Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
  }
}

refuse(RDD.prototype, "barrier withResources getResourceProfile", "tasks are scheduled one by one, each on one thread");
refuse(RDD.prototype, "forEach", "Spark spells it foreach, and collect().forEach runs on the driver");
refuse(RDD.prototype, "toJavaRDD toDF toDS", "there are only RDDs, with no Java wrappers, DataFrames or Datasets");
refuse(
  SparkContext.prototype,
  "addFile addArchive addJar",
  "local tasks see this machine's files and modules, and a cluster gets --files, --archives and --jars",
);
refuse(SparkContext.prototype, "submitJob runApproximateJob", "use runJob, or an async or approximate action");
