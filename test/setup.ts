import { setImmediate } from "node:timers/promises";
import { afterEach } from "vitest";

// Actions and child processes block the thread, and vitest fails a run whose worker reads no message for a minute.
afterEach(() => setImmediate());
