// S3 has no folders and no rename. A folder is the keys that start with its name and a slash. A task uploads its part
// under the final key but leaves the upload unfinished, which no reader sees, and the driver finishes them all.
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import type { Readable } from "node:stream";
import type * as sdk from "@aws-sdk/client-s3";
import { codeOf } from "../../errors.js";
import type { Part } from "../../io/commit.js";
import type { FileBlock, FileStatus, FolderEntry } from "../../io/file-system.js";
import { NO_CLOSER, OpenFile } from "../../io/files.js";
import type { Mount } from "../../io/remote/mounts.js";
import type { Link } from "../protocol.js";
import { isPassing } from "./http.js";
import { isTransient, lastTry, patiently, retrying, TimedOut, Transient } from "./retry.js";
import { awsSdk, clientFor } from "./s3-client.js";
import type { Store, StoredOutput } from "./store.js";

/** Any of the SDK's commands, known by what it gives. */
type Command<Output> = { resolveMiddleware(...args: never[]): (input: never) => Promise<{ output: Output }> };

/** S3 takes up to 10,000 parts, of at least 5 MB but for the last. */
const [PART_BYTES, MAX_PARTS] = [8 * 2 ** 20, 10_000];
const MAX_KEY_BYTES = 1024;
const AT_ONCE = 16;
const FOLDER: FileStatus = { kind: "folder", size: 0 };
const PASSING = ["RequestTimeout", "SlowDown", "InternalError", "BadDigest"];

const keyOf = (path: string): string => path.slice(1);
const prefixOf = (folder: string): string => (folder === "/" ? "" : `${keyOf(folder)}/`);
const statusCodeOf = (error: unknown): number | undefined =>
  (error as Partial<sdk.S3ServiceException>).$metadata?.httpStatusCode;

async function forEach<T>(items: readonly T[], use: (item: T) => Promise<unknown>): Promise<void> {
  for (let i = 0; i < items.length; i += AT_ONCE) {
    const outcomes = await Promise.allSettled(items.slice(i, i + AT_ONCE).map(use));
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  }
}

export class S3 implements Store {
  private readonly Bucket: string;

  constructor(
    private readonly link: Link,
    private readonly mount: Mount,
  ) {
    this.Bucket = mount.root.split("://")[1];
  }

  async status(path: string): Promise<FileStatus | undefined> {
    const { Bucket } = this;
    if (Buffer.byteLength(keyOf(path)) > MAX_KEY_BYTES) return undefined;
    let refusal: unknown;
    try {
      const head = path !== "/" && (await this.send(new (awsSdk().HeadObjectCommand)({ Bucket, Key: keyOf(path) })));
      if (head) return { kind: "file", size: head.ContentLength!, version: head.ETag };
    } catch (error) {
      // The reply to HEAD has no body to say what is wrong, but the listing's will.
      if (!statusCodeOf(error)) throw error;
      if (statusCodeOf(error) !== 404) refusal = error;
    }
    for await (const { Contents = [] } of this.pages({ Prefix: prefixOf(path), MaxKeys: 1 }))
      if (Contents.length > 0) return FOLDER;
    if (refusal) throw refusal;
    return path === "/" ? FOLDER : undefined;
  }

  async list(folder: string): Promise<FolderEntry[]> {
    const Prefix = prefixOf(folder);
    const entries: FolderEntry[] = [];
    for await (const { Contents = [], CommonPrefixes = [] } of this.pages({ Prefix, Delimiter: "/" })) {
      // An object with the folder's own name only marks that it exists.
      for (const { Key, Size } of Contents.filter((object) => object.Key !== Prefix))
        entries.push({ name: Key!.slice(Prefix.length), status: { kind: "file", size: Size! } });
      for (const inner of CommonPrefixes)
        entries.push({ name: inner.Prefix!.slice(Prefix.length, -1), status: FOLDER });
    }
    if (entries.some(({ name }) => name === "")) throw new Error("it has keys with //, which no path can name");
    return entries;
  }

  read(path: string, start: number, length: number, IfMatch?: string): Promise<Uint8Array> {
    const input = { Bucket: this.Bucket, Key: keyOf(path), Range: `bytes=${start}-${start + length - 1}`, IfMatch };
    return retrying(this.link, async () => {
      const body = (await this.sendOnce(new (awsSdk().GetObjectCommand)(input))).Body as Readable;
      const [pieces, arriving] = [[] as Buffer[], body[Symbol.asyncIterator]()];
      try {
        for (let step; !(step = await patiently(this.link, arriving.next())).done;) pieces.push(step.value);
      } catch (error) {
        throw this.explained(error as Error);
      } finally {
        body.destroy();
      }
      const bytes = Buffer.concat(pieces);
      if (bytes.length !== length) throw new Transient(`${length} bytes were asked for, and ${bytes.length} came`);
      return bytes;
    });
  }

  async blocksOf(): Promise<FileBlock[]> {
    return [];
  }

  /** There is none to make, but a wrong bucket should be found now. */
  async makeFolder(path: string): Promise<void> {
    await this.status(path);
  }

  async remove(folder: string): Promise<void> {
    for await (const { Contents = [] } of this.pages({ Prefix: prefixOf(folder) }))
      await forEach(Contents, ({ Key }) => this.delete(Key!));
  }

  async begin(): Promise<void> {}

  async stage({ target }: StoredOutput, part: Part, path: string): Promise<Part> {
    const object = { Bucket: this.Bucket, Key: prefixOf(target) + part.name };
    const { size } = statSync(path);
    const partBytes = Math.max(PART_BYTES, Math.ceil(size / MAX_PARTS));
    const { UploadId } = await this.send(new (awsSdk().CreateMultipartUploadCommand)(object));
    const etags: string[] = [];
    let file: OpenFile | undefined;
    try {
      file = new OpenFile(path, "r", NO_CLOSER);
      for (let start = 0; start < size || start === 0; start += partBytes) {
        const Body = file.read(start, Math.min(partBytes, size - start));
        const ContentMD5 = createHash("md5").update(Body).digest("base64");
        const input = { ...object, UploadId, PartNumber: etags.length + 1, Body, ContentMD5 };
        etags.push((await this.send(new (awsSdk().UploadPartCommand)(input))).ETag!);
      }
      return { ...part, upload: { id: UploadId!, etags } };
    } catch (error) {
      await new S3(lastTry(this.link), this.mount).abort(object.Key, UploadId!).catch(() => {});
      throw error;
    } finally {
      file?.close();
    }
  }

  async publish(output: StoredOutput, parts: readonly Part[]): Promise<void> {
    const prefix = prefixOf(output.target);
    try {
      await forEach(parts, ({ name, upload }) => this.complete(prefix + name, upload!));
      await this.send(
        new (awsSdk().PutObjectCommand)({ Bucket: this.Bucket, Key: `${prefix}_SUCCESS`, Body: Buffer.alloc(0) }),
      );
    } catch (error) {
      const tidier = new S3(lastTry(this.link), this.mount);
      await forEach(parts, ({ name }) => tidier.delete(prefix + name)).catch(() => {});
      throw error;
    }
    // What failed attempts have left. Not every user may list uploads, and the save is whole without this.
    await this.discard(output).catch(() => {});
  }

  async discard({ target }: StoredOutput): Promise<void> {
    let input: sdk.ListMultipartUploadsRequest = { Bucket: this.Bucket, Prefix: `${prefixOf(target)}part-` };
    for (;;) {
      const page = await this.send(new (awsSdk().ListMultipartUploadsCommand)(input));
      await forEach(page.Uploads ?? [], ({ Key, UploadId }) => this.abort(Key!, UploadId!));
      if (!page.IsTruncated) return;
      input = { ...input, KeyMarker: page.NextKeyMarker, UploadIdMarker: page.NextUploadIdMarker };
    }
  }

  private complete(Key: string, { id, etags }: NonNullable<Part["upload"]>): Promise<void> {
    const MultipartUpload = { Parts: etags.map((ETag, i) => ({ ETag, PartNumber: i + 1 })) };
    const input = { Bucket: this.Bucket, Key, UploadId: id, MultipartUpload };
    return retrying(this.link, async (isRetry) => {
      if (isRetry && (await this.status(`/${Key}`))?.kind === "file") return; // only the reply was lost
      await this.sendOnce(new (awsSdk().CompleteMultipartUploadCommand)(input));
    });
  }

  private abort(Key: string, UploadId: string): Promise<unknown> {
    return this.send(new (awsSdk().AbortMultipartUploadCommand)({ Bucket: this.Bucket, Key, UploadId }));
  }

  private delete(Key: string): Promise<unknown> {
    return this.send(new (awsSdk().DeleteObjectCommand)({ Bucket: this.Bucket, Key }));
  }

  /** A page has up to 1,000 keys, and may have none although more follow. */
  private async *pages(query: Omit<sdk.ListObjectsV2Request, "Bucket">): AsyncGenerator<sdk.ListObjectsV2Output> {
    let ContinuationToken: string | undefined;
    do {
      const input = { ...query, Bucket: this.Bucket, ContinuationToken };
      const page = await this.send(new (awsSdk().ListObjectsV2Command)(input));
      yield page;
      ContinuationToken = page.IsTruncated ? page.NextContinuationToken : undefined;
    } while (ContinuationToken);
  }

  private send<Output>(command: Command<Output>): Promise<Output> {
    return retrying(this.link, () => this.sendOnce(command));
  }

  private async sendOnce<Output>(command: Command<Output>): Promise<Output> {
    const client = await clientFor(this.mount, this.link);
    try {
      return (await client.send(command as never, { abortSignal: this.link.signal })) as Output;
    } catch (error) {
      throw this.explained(error as Error);
    }
  }

  private explained(error: Error): Error {
    const [{ name, message }, status] = [error, statusCodeOf(error)];
    if (isTransient(error)) return error;
    if (name === "TimeoutError" && !codeOf(error)) return new TimedOut(this.link);
    if (name === "CredentialsProviderError")
      return new Error("no AWS credentials were found: set AWS_PROFILE, or fs.s3a.access.key and fs.s3a.secret.key");
    if (status === undefined) return error;
    if (isPassing({ status }) || PASSING.includes(name)) return new Transient(`S3 answered ${status}`);
    const known: Record<string, string> = {
      NoSuchBucket: `the bucket ${this.Bucket} does not exist`,
      PreconditionFailed: "it was replaced while it was read",
    };
    const said = /^Unknown/.test(message) ? `S3 answered ${status}` : `${message} (${name})`;
    return Object.assign(error, { message: known[name] ?? said });
  }
}
