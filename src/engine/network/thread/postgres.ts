import { userInfo } from "node:os";
import type * as pg from "pg";
import { codeOf, messageOf } from "../../errors.js";
import { loadDependency } from "../../installation.js";
import type { Cell } from "../../io/database/cells.js";
import type { SqlTarget } from "../../io/database/sql-target.js";
import { BINARY, DATE, DECIMAL, TIMESTAMP } from "../../values/row.js";
import { arrayOf, BOOLEAN, DOUBLE, INT, LONG, STRING, type Tag } from "../../values/tag.js";
import { nextPageRows } from "./paging.js";
import { Transient } from "./retry.js";
import { NoTls, tlsOptions } from "./sql-session.js";
import type { Column, Page, Session, Statement } from "./sql-session.js";

/** Each type's id, and that of its arrays. Any other type is read as its text. */
const TYPES: readonly (readonly [number, number, Tag])[] = [
  [16, 1000, BOOLEAN],
  [17, 1001, BINARY],
  [20, 1016, LONG],
  [21, 1005, INT],
  [23, 1007, INT],
  [700, 1021, DOUBLE],
  [701, 1022, DOUBLE],
  [1700, 1231, DECIMAL],
  [1082, 1182, DATE],
  [1114, 1115, TIMESTAMP],
  [1184, 1185, TIMESTAMP],
  [25, 1009, STRING],
  [1043, 1015, STRING],
  [1042, 1014, STRING],
  [2950, 2951, STRING],
];
const TAGS = new Map(TYPES.flatMap(([id, ofArray, tag]) => [[id, tag] as const, [ofArray, arrayOf(tag)] as const]));
const TEXT_ARRAY = 1009;
const FIRST_PAGE_ROWS = 16;

/** Set for one transaction, which a connection pooler keeps together. */
const SETTINGS = [
  ...["TimeZone = 'UTC'", "DateStyle = 'ISO'", "extra_float_digits = 3", "bytea_output = 'hex'"],
  // All of the cursor will be read. If it is read again, it should start at the same row.
  ...["cursor_tuple_fraction = 1", "synchronize_seqscans = off"],
];
/** Lost connections, deadlocks, too many clients, and a server that stops or starts. */
const PASSING = /^(08(?!P01)|40001|40P01|53300|57P0[123])/;

function parserOf(id: number): (text: string) => Cell {
  const { types } = loadDependency<typeof pg>("pg");
  const tag = TAGS.get(id) ?? STRING;
  if (tag === BINARY || tag.args[0] === BINARY) return types.getTypeParser(id);
  return tag.name === "Array" ? types.getTypeParser(TEXT_ARRAY as number) : (text) => text;
}

function explained(error: unknown): unknown {
  const message = messageOf(error);
  if (/does not support SSL/.test(message)) return new NoTls(message);
  if (/password must be a string/.test(message)) return new Error("the server wants a password");
  if (/establishing an SSL/.test(message)) return new Error("the server is not PostgreSQL: is the port right?");
  if (/Connection terminated|not queryable/.test(message)) return new Transient("the connection was dropped");
  return PASSING.test(codeOf(error) ?? "") ? new Transient(message) : error;
}

export class PostgresSession implements Session {
  private readonly client: pg.Client;
  private processId: unknown;

  constructor(private readonly target: SqlTarget) {
    const { host, port, database, password } = target;
    this.client = new (loadDependency<typeof pg>("pg").Client)({
      ...{ host, port, database, password, user: target.user ?? process.env.PGUSER ?? userInfo().username },
      ...{ ssl: tlsOptions(target) ?? false, keepAlive: true, application_name: "spark-shell-ts" },
      types: { getTypeParser: parserOf } as pg.CustomTypesConfig,
    });
    // The query that is waiting hears of it too.
    this.client.on("error", () => {});
  }

  async open(): Promise<void> {
    await this.client.connect().catch((error) => Promise.reject(explained(error)));
    const setUp = ["BEGIN", ...SETTINGS.map((setting) => `SET LOCAL ${setting}`)].join("; ");
    await this.client.query(setUp).catch((error) => Promise.reject(explained(error)));
    const { schema } = this.target;
    if (schema) await this.run({ text: "SELECT set_config('search_path', $1, true)", values: [schema] });
    this.processId = await this.run({ text: "SELECT pg_backend_pid()" });
  }

  async run(statement: Statement): Promise<unknown> {
    return (await this.query(statement)).rows[0]?.[0];
  }

  async describe(query: Statement): Promise<Column[]> {
    await this.declare(query);
    const { fields } = await this.query({ text: "FETCH 0 FROM result" });
    return fields.map(({ name, dataTypeID }) => ({ name, tag: TAGS.get(dataTypeID) ?? STRING }));
  }

  async *pages(query: Statement): AsyncGenerator<Page, void> {
    await this.declare(query);
    for (let count = FIRST_PAGE_ROWS; ;) {
      const { fields, rows } = await this.query({ text: `FETCH ${count} FROM result` });
      yield { names: fields.map(({ name }) => name), rows };
      if (rows.length < count) return;
      count = nextPageRows(rows);
    }
  }

  busyCheck(): Statement {
    const isBusy = "state = 'active' AND wait_event_type IS DISTINCT FROM 'Client'";
    return { text: `SELECT 1 FROM pg_stat_activity WHERE pid = $1 AND ${isBusy}`, values: [this.processId] };
  }

  async outcomeCheck(): Promise<Statement> {
    return { text: "SELECT txid_status($1)", values: [await this.run({ text: "SELECT txid_current()" })] };
  }

  close(): void {
    this.client.end().catch(() => {});
  }

  private async declare({ text, values }: Statement): Promise<void> {
    await this.run({ text: "SET TRANSACTION READ ONLY" });
    await this.run({ text: `DECLARE result NO SCROLL CURSOR FOR ${text}`, values });
  }

  private query({ text, values = [] }: Statement): Promise<pg.QueryArrayResult<Cell[]>> {
    // The extended protocol takes one statement only.
    const config = { text, values: [...values], rowMode: "array", queryMode: "extended" } as const;
    return this.client.query<Cell[]>(config).catch((error) => Promise.reject(explained(error)));
  }
}
