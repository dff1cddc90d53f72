import { defineConfig } from "vitest/config";

// These tests need more than Node: git, and a package registry.
export default defineConfig({
  test: { include: ["test/services/**/*.test.ts"], testTimeout: 300_000, hookTimeout: 300_000 },
});
