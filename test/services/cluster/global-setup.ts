import { stopServers } from "../servers/process.js";
import { sparkEnvironment, startCluster } from "./standalone.js";

/** The clusters of back-end.ts. The tests' processes inherit the environment. */
export async function setup() {
  const spark = await sparkEnvironment("3.5");
  const [shared, own] = [await startCluster(spark), await startCluster(spark)];
  Object.assign(process.env, spark, { TEST_SHARED_CLUSTER: shared, TEST_OWN_CLUSTER: own });
}

export const teardown = stopServers;
