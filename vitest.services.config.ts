import { defineConfig } from "vitest/config";

// These tests need more than Node: git, Java with Maven, Python with pip, their package registries, PostgreSQL and MariaDB.
export default defineConfig({
  test: {
    include: ["test/services/**/*.test.ts"],
    setupFiles: ["test/setup.ts", "test/services/setup.ts"],
    // Several JVMs that start at once would miss their own time-outs.
    fileParallelism: false,
    testTimeout: 300_000,
    hookTimeout: 900_000,
    exclude: ["test/services/cluster/**"],
  },
});
