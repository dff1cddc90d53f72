import type { Driver } from "./driver/driver.js";
import type { JobRecord } from "./scheduler/protocol.js";

/** What has run, and where. */
export class StatusTracker {
  /** @internal */
  constructor(private readonly driver: Driver) {}

  /** The last 100 jobs, oldest first, each with its stages and their first 2,000 tasks. */
  getJobs(): JobRecord[] {
    this.driver.requireRunning();
    return this.driver.client.call("history");
  }

  getJobInfo(jobId: number): JobRecord | undefined {
    return this.getJobs().find(({ id }) => id === jobId);
  }

  getActiveJobIds(): number[] {
    return this.getJobs()
      .filter(({ status }) => status === "running")
      .map(({ id }) => id);
  }

  getJobIdsForGroup(groupId: string): number[] {
    return this.getJobs()
      .filter(({ group }) => group === groupId)
      .map(({ id }) => id);
  }

  getExecutorIds(): number[] {
    this.driver.requireRunning();
    return this.driver.client.call("executors");
  }
}
