// Bundles the source into dist/. Every thread loads its code anew, so a few CommonJS files start much sooner than a
// hundred modules. The engine and Scala's runtime are one file each, which the others share, so that their classes
// exist once in each thread.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";

const SHARED: Record<string, string> = {
  [resolve("src/engine/index.js")]: "./engine.js",
  [resolve("src/shell/languages/scala/runtime/index.js")]: "./scala-runtime.js",
};

const sharedEngine: Plugin = {
  name: "shared-engine",
  setup(bundler) {
    bundler.onResolve({ filter: /index\.js$/ }, ({ resolveDir, path }) => {
      const shared = SHARED[resolve(resolveDir, path)];
      return shared ? { path: shared, external: true } : null;
    });
  },
};

const options: BuildOptions = {
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  packages: "external",
  outdir: "dist",
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  logLevel: "warning",
};

mkdirSync("dist", { recursive: true });
writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
await build({
  ...options,
  entryPoints: {
    engine: "src/engine/index.ts",
    "scheduler-thread": "src/engine/scheduler/scheduler-thread.ts",
    "stream-thread": "src/engine/io/stream-thread.ts",
    "sigint-thread": "src/shell/sigint-thread.ts",
    "typescript-hooks": "src/engine/closure/typescript-hooks.ts",
  },
});
await build({
  ...options,
  entryPoints: {
    index: "src/index.ts",
    shell: "src/shell/main.ts",
    "scala-runtime": "src/shell/languages/scala/runtime/index.ts",
    "executor-thread": "src/engine/executor/executor-thread.ts",
  },
  plugins: [sharedEngine],
});

const licences = ["hyparquet", "hyparquet-writer"].map(
  (name) => `/* ${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}*/`,
);
await build({
  ...options,
  entryPoints: { "parquet-library": "src/engine/io/parquet/library.ts" },
  packages: "bundle",
  footer: { js: licences.join("\n") },
});
