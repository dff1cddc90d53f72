// Not `fetch`: it throws on the `100 Continue` that a DataNode sends unasked, and has no time-out for silence.
import { createReadStream, statSync } from "node:fs";
import { request as plainRequest, type IncomingHttpHeaders } from "node:http";
import { request as secureRequest } from "node:https";
import type { Link } from "../protocol.js";
import { TimedOut } from "./retry.js";

export interface HttpRequest {
  readonly method: string;
  readonly url: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | { readonly file: string };
}

export interface HttpReply {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
}

/** One try of a request. A reply that is cut short is an error. */
export function send(link: Link, { method, url, headers, body = "" }: HttpRequest): Promise<HttpReply> {
  return new Promise((resolve, reject) => {
    const length = typeof body === "string" ? Buffer.byteLength(body) : statSync(body.file).size;
    const request = (url.startsWith("https:") ? secureRequest : plainRequest)(url, {
      method,
      headers: { ...headers, ...(method !== "GET" && { "content-length": length }) },
      signal: link.signal,
      timeout: link.timeout,
    });
    request.on("error", reject).on("timeout", () => {
      reject(new TimedOut(link));
      request.destroy();
    });
    request.on("response", (response) => {
      const pieces: Buffer[] = [];
      response.on("error", reject).on("data", (piece: Buffer) => pieces.push(piece));
      response.on("end", () =>
        resolve({ status: response.statusCode!, headers: response.headers, body: Buffer.concat(pieces) }),
      );
    });
    if (typeof body === "string") return void request.end(body);
    const file = createReadStream(body.file).on("error", (error) => request.destroy(error));
    file.pipe(request).on("close", () => file.destroy());
  });
}

export const isPassing = ({ status }: Pick<HttpReply, "status">): boolean => status >= 500 || status === 429;

/** Nothing if the reply is not JSON, as when the port is another program's. */
export function jsonIn<Shape>({ body }: HttpReply): Shape | undefined {
  try {
    return JSON.parse(body.toString()) ?? undefined;
  } catch {
    return undefined;
  }
}
