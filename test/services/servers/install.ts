import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const CACHE = fileURLToPath(new URL("../../../node_modules/.cache/services", import.meta.url));

export const run = (command: string, args: string[], options: object = {}) =>
  promisify(execFile)(command, args, { timeout: 570_000, maxBuffer: 2 ** 26, ...options });

/** A folder of its own for what `fill` installs, which appears only when it is whole. */
async function cached(wanted: string[], fill: (folder: string) => Promise<unknown>) {
  const folder = join(CACHE, createHash("sha256").update(String(wanted)).digest("hex").slice(0, 12));
  if (existsSync(folder)) return folder;
  rmSync(`${folder}.partial`, { recursive: true, force: true });
  mkdirSync(`${folder}.partial`, { recursive: true });
  await fill(`${folder}.partial`);
  renameSync(`${folder}.partial`, folder);
  return folder;
}

export const pythonPackages = (...args: string[]) =>
  cached(args, (folder) => run("python3", ["-m", "pip", "install", "--quiet", "--target", folder, ...args]));

/** A folder of jars, from Maven coordinates. */
export function jars(...coordinates: string[]) {
  const dependencies = coordinates
    .map((text) => text.split(":"))
    .map(
      ([group, artifact, version]) =>
        `<dependency><groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version></dependency>`,
    );
  const identity =
    "<modelVersion>4.0.0</modelVersion><groupId>test</groupId><artifactId>server</artifactId><version>1</version>";
  return cached(coordinates, (folder) => {
    writeFileSync(
      join(folder, "pom.xml"),
      `<project>${identity}<dependencies>${dependencies.join("")}</dependencies></project>`,
    );
    return run("mvn", ["-B", "-q", "dependency:copy-dependencies", `-DoutputDirectory=${folder}`], { cwd: folder });
  });
}
