import { serveDriver } from "../scheduler/serve-driver.js";
import { ClusterScheduler } from "./cluster-scheduler.js";

serveDriver((settings, scratch, tellDriver) => new ClusterScheduler(settings, scratch, tellDriver));
