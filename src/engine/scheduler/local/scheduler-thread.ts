import { Scheduler } from "../scheduler.js";
import { serveDriver } from "../serve-driver.js";
import { ThreadBackend } from "./thread-backend.js";

serveDriver(
  (settings, scratch, tellDriver) => new Scheduler(new ThreadBackend(settings, scratch), settings, tellDriver),
);
