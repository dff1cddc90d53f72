// Bundles the source into dist/. Every thread loads its code anew, so a few CommonJS files start much sooner than a
// hundred modules. The engine and Scala's runtime are one file each, which the others share, so that their classes
// exist once in each thread.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";

const SHARED: Record<string, string> = {
  [resolve("src/engine/code-cache.js")]: "./code-cache.js",
  [resolve("src/engine/index.js")]: "./engine.js",
  [resolve("src/shell/languages/scala/runtime/index.js")]: "./scala-runtime.js",
};

const sharedFiles: Plugin = {
  name: "shared-files",
  setup(bundler) {
    bundler.onResolve({ filter: /(index|code-cache)\.js$/ }, ({ resolveDir, path }) => {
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
  plugins: [sharedFiles],
};

for (const stale of ["dist/cache", "dist/bridge"]) rmSync(stale, { recursive: true, force: true });
cpSync("src/engine/cluster/bridge", "dist/bridge", { recursive: true });
writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
await build({
  ...options,
  entryPoints: {
    engine: "src/engine/index.ts",
    "scheduler-thread": "src/engine/scheduler/local/scheduler-thread.ts",
    "cluster-thread": "src/engine/cluster/cluster-thread.ts",
    "cluster-worker": "src/engine/cluster/worker/main.ts",
    "stream-thread": "src/engine/io/stream-thread.ts",
    "network-thread": "src/engine/network/thread/main.ts",
    "sigint-thread": "src/shell/sigint-thread.ts",
    "typescript-hooks": "src/engine/closure/typescript-hooks.ts",
    "code-cache": "src/engine/code-cache.ts",
    index: "src/index.ts",
    shell: "src/shell/main.ts",
    "scala-runtime": "src/shell/languages/scala/runtime/index.ts",
    "executor-thread": "src/engine/executor/executor-thread.ts",
  },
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

// A first run fills the code cache, so that the user's first start is as quick as the later ones.
const WARM_UP = [
  "ts> sc.parallelize(range(9)).map((n) => [n % 2, n]).reduceByKey((a, b) => a + b).collect()",
  'scala> val pairs = sc.parallelize(1 to 9).map(n => (s"${n % 2}", n))',
  'scala> println("" + pairs.reduceByKey(_ + _).filter { case (_, n) => n > 0 }.count())',
];
execFileSync(process.execPath, ["bin/spark-shell-ts", "--master", "local", "-e", WARM_UP.join("\n")], {
  stdio: "pipe",
});
