// Module hooks that let `import` read the user's TypeScript files, on every supported version of Node.
import { readFileSync } from "node:fs";
import type { LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { bundledFile, loadDependency } from "../installation.js";

export const resolve: ResolveHook = async (specifier, context, next) => {
  // The user's modules share the engine that is running, wherever it is installed.
  if (specifier === "spark-shell-ts") return next(pathToFileURL(bundledFile("index")).href, context);
  try {
    return await next(specifier, context);
  } catch (error) {
    if (!/^[./]/.test(specifier)) throw error;
    // TypeScript lets "./util" and "./util.js" mean util.ts.
    for (const candidate of [specifier.replace(/(\.js)?$/, ".ts"), `${specifier}.js`]) {
      const found = await Promise.resolve(next(candidate, context)).catch(() => undefined);
      if (found) return found;
    }
    throw error;
  }
};

export const load: LoadHook = (url, context, next) => {
  if (!/^file:.*\.m?ts$/.test(url)) return next(url, context);
  const filePath = fileURLToPath(url);
  const { transform } = loadDependency<typeof import("sucrase")>("sucrase");
  const { code } = transform(readFileSync(filePath, "utf8"), {
    transforms: ["typescript"],
    disableESTransforms: true,
    filePath,
  });
  return { format: "module", source: code, shortCircuit: true };
};
