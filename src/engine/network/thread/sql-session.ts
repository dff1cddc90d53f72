import { readFileSync } from "node:fs";
import type { Cell } from "../../io/database/cells.js";
import type { SqlTarget } from "../../io/database/sql-target.js";
import type { Tag } from "../../values/tag.js";

export interface Column {
  readonly name: string;
  readonly tag: Tag;
}

export interface Statement {
  readonly text: string;
  readonly values?: readonly unknown[];
}

export interface Page {
  readonly names: readonly string[];
  readonly rows: readonly Cell[][];
}

/** One connection, to either kind of server. Its failures that may pass are `Transient`. */
export interface Session {
  /** Connects, and sets the session to UTC and to exact text. */
  open(): Promise<void>;
  /** Gives the first cell of the result, if there is one. */
  run(statement: Statement): Promise<unknown>;
  /** Without running the query. */
  describe(query: Statement): Promise<Column[]>;
  pages(query: Statement): AsyncGenerator<Page, void>;
  /** A question for another connection: is the server at work for this one? It has a row if so. */
  busyCheck(): Statement;
  /** A question for another connection, "committed" or "aborted" once this transaction is over, if the server can tell. */
  outcomeCheck(): Promise<Statement | undefined>;
  close(): void;
}

/** The server offers no TLS. */
export class NoTls extends Error {}

export function tlsOptions({
  tls,
  rootCertificate,
}: SqlTarget): { rejectUnauthorized: boolean; ca?: Buffer } | undefined {
  if (tls === "disable") return undefined;
  if (rootCertificate) return { rejectUnauthorized: true, ca: readFileSync(rootCertificate) };
  return { rejectUnauthorized: tls === "verify" };
}
