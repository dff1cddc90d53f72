import type { Socket } from "node:net";
import { userInfo } from "node:os";
import type * as mysql from "mysql2";
import { codeOf, messageOf } from "../../errors.js";
import { loadDependency } from "../../installation.js";
import { floatText, type Cell } from "../../io/database/cells.js";
import type { SqlTarget } from "../../io/database/sql-target.js";
import { BINARY, DATE, DECIMAL, TIMESTAMP } from "../../values/row.js";
import { BOOLEAN, DOUBLE, INT, LONG, STRING, type Tag } from "../../values/tag.js";
import { MAX_PAGE_ROWS, PAGE_BYTES, sizeOf } from "./paging.js";
import { Transient } from "./retry.js";
import { NoTls, tlsOptions } from "./sql-session.js";
import type { Column, Page, Session, Statement } from "./sql-session.js";

const driver = (): typeof mysql => loadDependency("mysql2");

const UNSIGNED_FLAG = 32;
const BINARY_CHARSET = 63;
const PASSING = /^(PROTOCOL_CONNECTION_LOST|ER_(LOCK_DEADLOCK|CON_COUNT_ERROR|SERVER_SHUTDOWN|CONNECTION_KILLED))$/;
/** MariaDB's number for a connection that was killed, which the driver has no name for. */
const KILLED = 1927;
const SETTINGS = [
  "time_zone = '+00:00'",
  // The server would hang up on a task that takes more than a minute over a page.
  "net_write_timeout = 86400",
];
/** Without it a value that does not fit its column is cut, with only a warning. */
const STRICT = "SET sql_mode = CONCAT_WS(',', NULLIF(@@sql_mode, ''), 'STRICT_ALL_TABLES')";

function tagOf({ columnType, columnLength, characterSet, flags }: mysql.FieldPacket): Tag {
  const types = driver().Types;
  const isAmong = (...some: number[]): boolean => some.includes(columnType!);
  const isUnsigned = Boolean((flags as number) & UNSIGNED_FLAG);
  if (isAmong(types.TINY, types.SHORT, types.INT24, types.YEAR)) return INT;
  if (isAmong(types.LONG)) return isUnsigned ? LONG : INT;
  if (isAmong(types.LONGLONG)) return isUnsigned ? DECIMAL : LONG;
  if (isAmong(types.FLOAT, types.DOUBLE)) return DOUBLE;
  if (isAmong(types.DECIMAL, types.NEWDECIMAL)) return DECIMAL;
  if (isAmong(types.DATE, types.NEWDATE)) return DATE;
  if (isAmong(types.DATETIME, types.TIMESTAMP)) return TIMESTAMP;
  if (isAmong(types.BIT)) return columnLength === 1 ? BOOLEAN : BINARY;
  return characterSet === BINARY_CHARSET && !isAmong(types.TIME, types.JSON, types.NULL) ? BINARY : STRING;
}

function cellMaker(field: mysql.FieldPacket): (value: unknown) => Cell {
  const tag = tagOf(field);
  if (tag === BOOLEAN) return (bits) => String((bits as Buffer)[0]);
  if (field.columnType === driver().Types.FLOAT) return (n) => floatText(n as number);
  // A view of a packet would take all of the packet with it to the other thread.
  if (tag === BINARY) return (bytes) => (bytes instanceof Uint8Array ? new Uint8Array(bytes) : JSON.stringify(bytes));
  return String;
}

function explained(error: unknown): unknown {
  const [code, message] = [codeOf(error) ?? "", messageOf(error)];
  if (code === "HANDSHAKE_NO_SSL_SUPPORT") return new NoTls(message);
  const isPassing = PASSING.test(code) || (error as mysql.QueryError).errno === KILLED || /closed state/.test(message);
  return isPassing ? new Transient(message) : error;
}

export class MySqlSession implements Session {
  private readonly connection: mysql.Connection;
  /** A statement that streams is not told when the connection is lost. */
  private onLoss: (error: unknown) => void = () => {};
  private loss: unknown;
  private processId: unknown;

  constructor(target: SqlTarget) {
    const { host, port, database, user = userInfo().username, password = process.env.MYSQL_PWD } = target;
    const ssl = tlsOptions(target);
    this.connection = driver().createConnection({
      ...{ host, port, database, user, password, charset: "utf8mb4", connectTimeout: 0, maxPreparedStatements: 8 },
      ...{ supportBigNumbers: true, bigNumberStrings: true, dateStrings: true, jsonStrings: true, rowsAsArray: true },
      allowPublicKeyRetrieval: target.allowPublicKeyRetrieval,
      ssl: ssl && { ...ssl, verifyIdentity: ssl.rejectUnauthorized },
    });
    this.connection.on("error", (error) => this.onLoss((this.loss = explained(error))));
  }

  async open(): Promise<void> {
    await this.call((done) => this.connection.connect(done));
    for (const text of [`SET ${SETTINGS.join(", ")}`, STRICT, "SET autocommit = 0"]) await this.run({ text });
    this.processId = await this.run({ text: "SELECT CONNECTION_ID()" });
  }

  async run({ text, values }: Statement): Promise<unknown> {
    const rows = await this.call<unknown[][]>((done) =>
      values ? this.connection.execute(text, [...values] as never, done) : this.connection.query(text, done),
    );
    return rows[0]?.[0];
  }

  async describe({ text }: Statement): Promise<Column[]> {
    const { columns } = await this.call<{ columns: mysql.FieldPacket[] }>((done) =>
      this.connection.prepare(text, done),
    );
    return columns.map((field) => ({ name: field.name, tag: tagOf(field) }));
  }

  async *pages({ text, values = [] }: Statement): AsyncGenerator<Page, void> {
    await this.run({ text: "START TRANSACTION READ ONLY" });
    const stream = this.connection.execute(text, [...values] as never).stream({ highWaterMark: 16 });
    this.onLoss = (error) => stream.destroy(error as Error);
    let [names, makers] = [[] as string[], [] as ReturnType<typeof cellMaker>[]];
    stream.on("fields", (fields: mysql.FieldPacket[]) => {
      [names, makers] = [fields.map(({ name }) => name), fields.map(cellMaker)];
    });
    let [rows, size] = [[] as Cell[][], 0];
    try {
      for await (const raw of stream) {
        const row = (raw as unknown[]).map((value, i) => (value === null ? null : makers[i](value)));
        if (rows.push(row) < MAX_PAGE_ROWS && (size += sizeOf(row)) < PAGE_BYTES) continue;
        yield { names, rows };
        [rows, size] = [[], 0];
      }
    } catch (error) {
      throw explained(error);
    }
    yield { names, rows };
  }

  busyCheck(): Statement {
    const isBusy = "command <> 'Sleep' AND state NOT IN ('Writing to net', 'Sending to client')";
    return {
      text: `SELECT 1 FROM information_schema.processlist WHERE id = ? AND ${isBusy}`,
      values: [this.processId],
    };
  }

  async outcomeCheck(): Promise<undefined> {
    return undefined;
  }

  close(): void {
    this.connection.destroy();
    // That only ends our half, and the server would go on sending rows.
    (this.connection as unknown as { stream: Socket }).stream.destroy();
  }

  private call<Result>(start: (done: (error: unknown, result?: unknown) => void) => unknown): Promise<Result> {
    return new Promise((resolve, reject) => {
      if (this.loss) return reject(this.loss);
      this.onLoss = reject;
      start((error, result) => (error ? reject(explained(error)) : resolve(result as Result)));
    });
  }
}
