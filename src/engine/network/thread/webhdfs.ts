import { userInfo } from "node:os";
import type { Part } from "../../io/commit.js";
import type { FileBlock, FileStatus, FolderEntry } from "../../io/file-system.js";
import type { Mount } from "../../io/remote/mounts.js";
import type { Link } from "../protocol.js";
import { isPassing, jsonIn, send, type HttpReply, type HttpRequest } from "./http.js";
import { nameNodeUrls } from "./name-nodes.js";
import { isTransient, reasonOf, retrying, Transient } from "./retry.js";
import type { Store, StoredOutput } from "./store.js";

type Query = Record<string, string | number | boolean>;
type Status = { pathSuffix: string; type: string; length: number; blockSize: number };
type Listing = { partialListing: { FileStatuses: { FileStatus: Status[] } }; remainingEntries: number };

/** What a Java exception on the server comes to. */
class Refusal extends Error {
  constructor(
    readonly exception: string,
    message: string,
  ) {
    super(message);
  }
}

const isRefusal = (error: unknown, kinds: RegExp): boolean => error instanceof Refusal && kinds.test(error.exception);

/** These come as 403, like a lack of permission, and yet pass. */
const PASSING = /^(Standby|Retriable|SafeMode|AlreadyBeingCreated|RecoveryInProgress|BlockMissing)Exception$/;
const PORT_ADVICE = "spark.hadoop.dfs.namenode.http-address names the NameNode's HTTP address";

/** The NameNode that last answered, by file system. */
const activeUrls = new Map<string, string>();

const statusOf = ({ type, length, blockSize }: Status): FileStatus => ({
  kind: type === "FILE" ? "file" : type === "DIRECTORY" ? "folder" : "other",
  size: length,
  ...(blockSize > 0 && { blockSize }),
});

function accepted(reply: HttpReply, url: string): HttpReply {
  if (reply.status < 400) return reply;
  const thrown = jsonIn<{ RemoteException?: { exception: string; message: string } }>(reply)?.RemoteException;
  const other = reply.status === 401 ? "the cluster wants Kerberos, which is not supported" : undefined;
  const message = thrown?.message ?? other ?? `${new URL(url).host} answered with status ${reply.status}`;
  if (isPassing(reply) || PASSING.test(thrown?.exception ?? "")) throw new Transient(message);
  const advice = thrown?.exception === "AccessControlException" ? " (HADOOP_USER_NAME sets the user)" : "";
  throw new Refusal(thrown?.exception ?? "", message.split("\n")[0] + (thrown || other ? advice : `: ${PORT_ADVICE}`));
}

export class WebHdfs implements Store {
  constructor(
    private readonly link: Link,
    private readonly mount: Mount,
  ) {}

  async status(path: string): Promise<FileStatus | undefined> {
    // No name in HDFS has a colon, and to ask for one is an error.
    if (path.includes(":")) return undefined;
    try {
      return statusOf(await this.get<Status>(path, { op: "GETFILESTATUS" }, "FileStatus"));
    } catch (error) {
      if (isRefusal(error, /^(FileNotFound|ParentNotDirectory)/) || /is not a directory/.test(reasonOf(error)))
        return undefined;
      throw error;
    }
  }

  async list(folder: string): Promise<FolderEntry[]> {
    const entries: FolderEntry[] = [];
    for (let isLast = false; !isLast;) {
      const query = { op: "LISTSTATUS_BATCH", ...(entries.length > 0 && { startAfter: entries.at(-1)!.name }) };
      const { partialListing, remainingEntries } = await this.get<Listing>(folder, query, "DirectoryListing");
      for (const status of partialListing.FileStatuses.FileStatus)
        entries.push({ name: status.pathSuffix, status: statusOf(status) });
      isLast = remainingEntries === 0;
    }
    return entries;
  }

  read(path: string, offset: number, length: number): Promise<Uint8Array> {
    return retrying(this.link, async () => {
      const { body } = await this.atDataNode("GET", path, { op: "OPEN", offset, length });
      // A DataNode that fails halfway ends its reply as if it were whole.
      if (body.length !== length) throw new Transient(`${length} bytes were asked for, and ${body.length} came`);
      return body;
    });
  }

  async blocksOf(path: string): Promise<FileBlock[]> {
    type Found = { BlockLocation: { offset: number; length: number; hosts: string[] }[] };
    try {
      const found = await this.get<Found>(path, { op: "GETFILEBLOCKLOCATIONS" }, "BlockLocations");
      return found.BlockLocation.map(({ offset, length, hosts }) => ({ start: offset, end: offset + length, hosts }));
    } catch (error) {
      // Older servers lack the operation, and locations are only a preference.
      if (isRefusal(error, /^(IllegalArgument|UnsupportedOperation|QueryParam)/)) return [];
      throw error;
    }
  }

  async makeFolder(path: string): Promise<void> {
    await retrying(this.link, () => this.atNameNode("PUT", path, { op: "MKDIRS" }));
  }

  async remove(path: string): Promise<void> {
    await retrying(this.link, () => this.atNameNode("DELETE", path, { op: "DELETE", recursive: true }));
  }

  begin({ temporary }: StoredOutput): Promise<void> {
    return this.makeFolder(temporary);
  }

  async stage({ temporary }: StoredOutput, part: Part, file: string): Promise<Part> {
    await this.create(`${temporary}/${part.attempt}`, { file });
    return part;
  }

  async publish({ target, temporary }: StoredOutput, parts: readonly Part[]): Promise<void> {
    const kept = new Set(parts.map(({ attempt }) => attempt));
    for (const { name } of await this.list(temporary)) if (!kept.has(name)) await this.remove(`${temporary}/${name}`);
    for (const { attempt, name } of parts) await this.rename(`${temporary}/${attempt}`, `${temporary}/${name}`);
    await this.create(`${temporary}/_SUCCESS`, "");
    await this.rename(temporary, target);
  }

  discard({ temporary }: StoredOutput): Promise<void> {
    return this.remove(temporary);
  }

  /** It makes no folder, so that a task that is late cannot bring a discarded one back. */
  private async create(path: string, body: HttpRequest["body"]): Promise<void> {
    const query = { op: "CREATE", overwrite: true, createparent: false };
    await retrying(this.link, () => this.atDataNode("PUT", path, query, body));
  }

  private rename(from: string, destination: string): Promise<void> {
    return retrying(this.link, async (isRetry) => {
      if (isRetry && !(await this.status(from)) && (await this.status(destination))) return; // only the reply was lost
      // With no options, a folder would be moved into one that has the name already.
      const reply = await this.atNameNode("PUT", from, { op: "RENAME", destination, renameoptions: "NONE" });
      if (jsonIn<{ boolean: boolean }>(reply)?.boolean === false)
        throw new Error(`${from} could not be renamed to ${destination}`);
    });
  }

  private async get<Shape>(path: string, query: Query, field: string): Promise<Shape> {
    const reply = await retrying(this.link, () => this.atNameNode("GET", path, query));
    const value = jsonIn<Record<string, Shape>>(reply)?.[field];
    if (!value) throw new Error(`the server is not WebHDFS: ${PORT_ADVICE}`);
    return value;
  }

  private async atNameNode(method: string, path: string, query: Query): Promise<HttpReply> {
    const { root } = this.mount;
    const urls = nameNodeUrls(this.mount);
    const base = urls.find((url) => url === activeUrls.get(root)) ?? urls[0];
    const user = process.env.HADOOP_USER_NAME || userInfo().username;
    const pairs = Object.entries({ ...query, "user.name": user }).map(
      ([name, value]) => `${name}=${encodeURIComponent(value)}`,
    );
    const url = `${base}/webhdfs/v1${path.split("/").map(encodeURIComponent).join("/")}?${pairs.join("&")}`;
    try {
      // A cluster that guards against forged requests wants this header, with any value.
      return accepted(await send(this.link, { method, url, headers: { "x-xsrf-header": "1" } }), url);
    } catch (error) {
      if (!isTransient(error)) throw error;
      activeUrls.set(root, urls[(urls.indexOf(base) + 1) % urls.length]);
      const isUnreached = !(error instanceof Transient) && root.startsWith("hdfs:");
      throw isUnreached ? new Transient(`${reasonOf(error)} (${PORT_ADVICE})`) : error;
    }
  }

  /** The NameNode says which DataNode has the bytes, or is to take them. */
  private async atDataNode(method: string, path: string, query: Query, body?: HttpRequest["body"]): Promise<HttpReply> {
    const first = await this.atNameNode(method, path, query);
    const url = first.headers.location;
    if (!url && method === "GET") return first; // a gateway that serves the bytes itself
    if (!url) throw new Error("the NameNode named no DataNode to write to");
    const headers = { "content-type": "application/octet-stream", "x-xsrf-header": "1" };
    return accepted(await send(this.link, { method, url, headers, body }), url);
  }
}
