import { setImmediate } from "node:timers/promises";
import { afterEach } from "vitest";

// No shell that a test starts may touch the history or the start-up file of whoever runs the tests.
Object.assign(process.env, { SPARK_SHELL_TS_HISTORY: "", SPARK_SHELL_TS_RC: "" });

// Actions and child processes block the thread, and vitest fails a run whose worker reads no message for a minute.
afterEach(() => setImmediate());
