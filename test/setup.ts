import { devNull } from "node:os";
import { setImmediate } from "node:timers/promises";
import { afterEach } from "vitest";

// No shell that a test starts may touch the history or the start-up file of whoever runs the tests.
Object.assign(process.env, { SPARK_SHELL_TS_HISTORY: "", SPARK_SHELL_TS_RC: "" });

// Nor may a test use their accounts, or ask a cloud's metadata address for one.
for (const name of Object.keys(process.env)) if (/^(AWS_|PG[A-Z]|MYSQL_|HADOOP_)/.test(name)) delete process.env[name];
Object.assign(process.env, {
  AWS_EC2_METADATA_DISABLED: "true",
  AWS_CONFIG_FILE: devNull,
  AWS_SHARED_CREDENTIALS_FILE: devNull,
});

// Actions and child processes block the thread, and vitest fails a run whose worker reads no message for a minute.
afterEach(() => setImmediate());
