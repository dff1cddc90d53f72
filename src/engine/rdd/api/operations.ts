// Puts each family of operations on `RDD`, as Scala's implicit conversions do. They cannot be in the class itself,
// because they make its subclasses.
import { RDD } from "../rdd.js";
import { Actions } from "./actions.js";
import { ApproximateActions } from "./approximate.js";
import { ByKey } from "./by-key.js";
import { HadoopSaving } from "./hadoop-saving.js";
import { Joins } from "./joins.js";
import { NumericActions } from "./numeric.js";
import { Ordered } from "./ordered.js";
import { PairActions } from "./pair-actions.js";
import { Partitioning } from "./partitioning.js";
import { Persisting } from "./persisting.js";
import { Sampling } from "./sampling.js";
import { Saving } from "./saving.js";
import { TableSaving } from "./table-saving.js";
import { Transformations } from "./transformations.js";
import { TreeActions } from "./tree.js";
import { TwoRDDs } from "./two-rdds.js";

export interface Operations<T>
  extends
    Transformations<T>,
    Partitioning<T>,
    TwoRDDs<T>,
    ByKey<T>,
    Joins,
    Ordered<T>,
    Sampling<T>,
    Actions<T>,
    TreeActions<T>,
    PairActions<T>,
    NumericActions,
    ApproximateActions<T>,
    Saving<T>,
    HadoopSaving,
    TableSaving<T>,
    Persisting {}

const FAMILIES = [
  ...[Transformations, Partitioning, TwoRDDs, ByKey, Joins, Ordered, Sampling, Actions],
  ...[TreeActions, PairActions, NumericActions, ApproximateActions, Saving, HadoopSaving, TableSaving, Persisting],
];

for (const { prototype } of FAMILIES) {
  for (const [name, method] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
    if (name !== "constructor") Object.defineProperty(RDD.prototype, name, method);
  }
}
