import { defineConfig } from "vitest/config";

// These tests need more than Node: git, Java, Python with pip, and their package registries.
export default defineConfig({
  test: {
    include: ["test/services/**/*.test.ts"],
    setupFiles: ["test/setup.ts"],
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
