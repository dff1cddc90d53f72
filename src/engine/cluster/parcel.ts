import { existsSync, lstatSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { cut, encodeMessage } from "./wire.js";

const NEVER_RUN = /^\.|^node_modules$|\.(d\.[cm]?ts|map|md)$/;

/** The folder of the package `name`, as a file in `folder` would find it. */
export function findPackage(name: string, folder: string): string | undefined {
  for (; ; folder = dirname(folder)) {
    if (existsSync(join(folder, "node_modules", name))) return join(folder, "node_modules", name);
    if (folder === dirname(folder)) return undefined;
  }
}

export function manifestIn(folder: string): Record<string, object | undefined> {
  try {
    return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  } catch {
    return {};
  }
}

/**
 * Gathers files for the workers, each of them once. A worker lays them out under their own absolute paths, links
 * included, so that Node resolves modules there as it does here.
 */
export class Parcels {
  private readonly shipped = new Set<string>();
  private readonly packages = new Set<string>();
  private entries: Uint8Array[] = [];

  /** The files that were added since the last call, if any, as the bridge's `Mirror` unpacks them. */
  seal(): Buffer | undefined {
    const { entries } = this;
    this.entries = [];
    return entries.length > 0 ? gzipSync(Buffer.concat(entries), { level: 1 }) : undefined;
  }

  /** Ships the links on the way to a path, and gives the real one. */
  follow(path: string): string {
    if (path === dirname(path)) return path;
    const step = join(this.follow(dirname(path)), basename(path));
    if (!lstatSync(step).isSymbolicLink()) return step;
    const link = realpathSync(step);
    if (this.isNew(step)) this.entries.push(...encodeMessage({ path: step, link }));
    return link;
  }

  /** Gives its real path. */
  addFile(path: string): string {
    const real = this.follow(path);
    this.addReal(real);
    return real;
  }

  /** With the packages that it depends on. `unused` names further files and folders to leave out. */
  addPackage(path: string, unused?: RegExp): void {
    const folder = this.follow(path);
    if (this.packages.has(`${folder}${unused}`) || this.packages.has(folder)) return;
    this.packages.add(`${folder}${unused}`);
    this.addFolder(folder, unused);
    const { dependencies, optionalDependencies, peerDependencies } = manifestIn(folder);
    for (const name of Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies })) {
      const found = findPackage(name, folder);
      if (found && !name.startsWith("@types/")) this.addPackage(found, unused);
    }
  }

  /** For a package of which all that is needed has been added file by file. */
  markWhole(folder: string): void {
    this.packages.add(folder);
  }

  private addFolder(folder: string, unused: RegExp | undefined): void {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      if (NEVER_RUN.test(entry.name) || unused?.test(entry.name)) continue;
      const path = join(folder, entry.name);
      if (entry.isDirectory()) this.addFolder(path, unused);
      else if (entry.isFile()) this.addReal(path);
      else if (statSync(path, { throwIfNoEntry: false })?.isFile()) this.addFile(path);
    }
  }

  private addReal(path: string): void {
    if (this.shipped.has(path)) return;
    const isExecutable = (statSync(path).mode & 0o100) !== 0;
    this.entries.push(...encodeMessage({ path, isExecutable }, cut(readFileSync(path))));
    this.shipped.add(path);
  }

  private isNew(path: string): boolean {
    return this.shipped.size < this.shipped.add(path).size;
  }
}
