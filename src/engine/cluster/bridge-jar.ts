// A jar fits one version of Scala, so the bridge is compiled on first use, by the compiler among Spark's own jars.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { accessSync, constants, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { messageOf, SparkException } from "../errors.js";
import { bundledFile } from "../installation.js";
import type { SparkInstallation } from "./spark-home.js";

function cacheFolder(): string | undefined {
  try {
    const folder = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "spark-shell-ts");
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    return undefined;
  }
}

export async function bridgeJar(spark: SparkInstallation, scratch: string, signal: AbortSignal): Promise<string> {
  const folder = join(dirname(bundledFile("engine")), "bridge");
  const sources = readdirSync(folder).map((name) => join(folder, name));
  const hash = sources.reduce((all, file) => all.update(readFileSync(file)), createHash("sha256")).digest("hex");
  const jar = join(cacheFolder() ?? scratch, `bridge-${spark.release}-${hash.slice(0, 12)}.jar`);
  if (existsSync(jar)) return jar;
  const unfinished = `${jar}.${crypto.randomUUID()}.jar`;
  const compiler = ["-XX:TieredStopAtLevel=1", "-cp", join(spark.home, "jars/*"), "scala.tools.nsc.Main"];
  try {
    await promisify(execFile)(spark.java, [...compiler, "-usejavacp", "-nowarn", "-d", unfinished, ...sources], {
      signal,
      killSignal: "SIGKILL",
    });
    renameSync(unfinished, jar);
    return jar;
  } catch (error) {
    const { stdout = "", stderr = "" } = error as { stdout?: string; stderr?: string };
    const lines = (stderr + stdout).split("\n");
    const cause = lines.find((line) => /error/i.test(line)) ?? messageOf(error).split("\n")[0];
    throw new SparkException(`Could not compile the bridge to Spark ${spark.release} with ${spark.java}: ${cause}`);
  } finally {
    rmSync(unfinished, { force: true });
  }
}
