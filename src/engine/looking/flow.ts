import { ShuffleDependency } from "../rdd/dependency.js";
import type { RDD } from "../rdd/rdd.js";
import type { Tag } from "../values/tag.js";
import { FlowNode, type Flow } from "./flow-plan.js";
import { tracing } from "./sample-run.js";

type AnyRDD = RDD<unknown>;

const FIRST_STEPS_SHOWN = 8;
const LAST_STEPS_SHOWN = 12;
const MAX_RDDS_OF_SOURCE = 4;

/** One call such as `textFile` or `range` makes a few RDDs, and only the last has the records that users know. */
function isSource(rdd: AnyRDD): boolean {
  if (rdd.persistence.isCheckpointed) return true;
  let first = rdd;
  for (let i = 1; i < MAX_RDDS_OF_SOURCE && first.dependencies.length === 1; i++) {
    if (first.dependencies[0] instanceof ShuffleDependency) return false;
    first = first.firstParent();
    if (first.callSite.operation !== rdd.callSite.operation) return false;
  }
  return first.dependencies.length === 0;
}

const followedDependencies = (rdd: AnyRDD): AnyRDD["dependencies"] => (isSource(rdd) ? [] : rdd.dependencies);

/** Puts a few records of each source through the whole lineage. Gives its RDDs, parents first, and what each made. */
export function traceFlow(last: AnyRDD, recordType: Tag): Flow & { rdds: AnyRDD[] } {
  last.getNumPartitions();
  const lineage = new Set([last]);
  for (const rdd of lineage) for (const dependency of followedDependencies(rdd)) lineage.add(dependency.rdd);
  const rdds = [...lineage].sort((a, b) => a.id - b.id);

  const nodes = new Map<AnyRDD, FlowNode>();
  rdds.forEach((rdd, position) => {
    const dependencies = followedDependencies(rdd);
    const parents = dependencies.map((dependency) => nodes.get(dependency.rdd)!);
    const shuffles = dependencies.map((dependency) =>
      dependency instanceof ShuffleDependency ? dependency.spec() : undefined,
    );
    const isShown = position < FIRST_STEPS_SHOWN || position >= rdds.length - LAST_STEPS_SHOWN;
    nodes.set(rdd, new FlowNode(rdd, rdd === last ? recordType : rdd.elementTag, parents, shuffles, isShown));
  });
  const { context } = last;
  const [flow] = context.driver.runJob({
    rdd: context.parallelize([], 1),
    action: { over: tracing([...nodes.values()]) },
  });
  return { ...flow, rdds };
}
