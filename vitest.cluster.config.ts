import { defineConfig } from "vitest/config";

// The engine's own tests, and those of the Spark engine alone, on standalone clusters. See test/back-end.ts.
export default defineConfig({
  test: {
    include: ["test/engine/**/*.test.ts", "test/services/cluster/*.test.ts"],
    // These start no task.
    exclude: ["test/engine/{values,network,cluster}/**", "**/boundary.test.ts"],
    globalSetup: "test/services/cluster/global-setup.ts",
    setupFiles: ["test/setup.ts", "test/services/setup.ts"],
    // A cluster has cores for one application at a time.
    fileParallelism: false,
    // On a slow machine an action can block for a minute, which vitest takes for a worker that hangs.
    dangerouslyIgnoreUnhandledErrors: true,
    testTimeout: 300_000,
    hookTimeout: 900_000,
  },
});
