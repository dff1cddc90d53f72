// Reading and writing SQL databases, whichever kind, so that a lost connection loses and doubles no row.
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import type { Cell } from "../../io/database/cells.js";
import type { Insert, Parameter } from "../../io/database/sql-output.js";
import type { SqlTarget } from "../../io/database/sql-target.js";
import type { Link } from "../protocol.js";
import { MySqlSession } from "./mysql.js";
import { PostgresSession } from "./postgres.js";
import { Backoff, isTransient, patiently, reasonOf, retrying, Transient } from "./retry.js";
import { NoTls, type Column, type Session, type Statement } from "./sql-session.js";

const serversWithoutTls = new Set<string>();

async function connect(link: Link, wanted: SqlTarget): Promise<Session> {
  const server = `${wanted.host}:${wanted.port}`;
  const target =
    wanted.tls === "prefer" && serversWithoutTls.has(server) ? { ...wanted, tls: "disable" as const } : wanted;
  const session = target.dialect === "mysql" ? new MySqlSession(target) : new PostgresSession(target);
  try {
    await patiently(link, session.open());
    return session;
  } catch (error) {
    session.close();
    if (!(error instanceof NoTls) || target.tls !== "prefer" || target.rootCertificate) throw error;
    serversWithoutTls.add(server);
    return connect(link, wanted);
  }
}

async function withSession<Result>(
  link: Link,
  target: SqlTarget,
  use: (session: Session) => Promise<Result>,
): Promise<Result> {
  const session = await connect(link, target);
  try {
    return await use(session);
  } finally {
    session.close();
  }
}

const askAnew = (link: Link, target: SqlTarget, question: Statement): Promise<unknown> =>
  withSession(link, target, (session) => patiently(link, session.run(question)));

/** A slow query is as silent as a dead server, so another connection asks which it is. */
function waitFor<Result>(link: Link, target: SqlTarget, session: Session, work: Promise<Result>): Promise<Result> {
  return patiently(link, work, () => askAnew(link, target, session.busyCheck()).then(Boolean, () => false));
}

export function describeQuery(link: Link, target: SqlTarget, query: Statement): Promise<Column[]> {
  return retrying(link, () =>
    withSession(link, target, (session) => waitFor(link, target, session, session.describe(query))),
  );
}

/** The right to insert is enough, so a refusal to read says that the table is there. */
export async function checkTable(link: Link, target: SqlTarget, quotedName: string): Promise<void> {
  await describeQuery(link, target, { text: `SELECT 1 FROM ${quotedName}` }).catch((error) => {
    if (!/permission denied for|SELECT command denied/.test(reasonOf(error))) throw error;
  });
}

/** How many rows have gone by, and a hash of them that does not depend on where pages end. */
class Progress {
  count = 0;
  private readonly hash = createHash("sha256");

  add(rows: readonly Cell[][]): void {
    this.count += rows.length;
    const asText = (_: string, cell: unknown): unknown =>
      cell instanceof Uint8Array ? Buffer.from(cell).toString("base64") : cell;
    const hasBytes = rows.some((row) => row.some((cell) => cell instanceof Uint8Array));
    if (rows.length > 0) this.hash.update(`${JSON.stringify(rows, hasBytes ? asText : undefined).slice(1, -1)},`);
  }

  matches(other: Progress): boolean {
    return this.hash.copy().digest().equals(other.hash.copy().digest());
  }
}

const OTHER_ROWS =
  "the connection was lost, and the query then gave other rows. Add an ORDER BY, or use local[N,F] to retry whole tasks.";

/** After a failure the query runs again. The rows that were given already are skipped, if they come the same. */
export async function* readQuery(
  link: Link,
  target: SqlTarget,
  query: Statement,
  columns: readonly string[],
): AsyncGenerator<readonly Cell[][], void> {
  const [given, backoff] = [new Progress(), new Backoff(link)];
  for (;;) {
    let session: Session | undefined;
    try {
      session = await connect(link, target);
      const [pages, skipped] = [session.pages(query), new Progress()];
      let toSkip = given.count;
      for (let step; !(step = await waitFor(link, target, session, pages.next())).done;) {
        const { names, rows } = step.value;
        if (String(names) !== String(columns))
          throw new Error(`the query's columns have changed to ${names.join(", ")}`);
        const fresh = rows.slice(toSkip);
        if (toSkip > 0) {
          skipped.add(rows.slice(0, toSkip));
          toSkip = given.count - skipped.count;
          if (toSkip === 0 && !skipped.matches(given)) throw new Error(OTHER_ROWS);
        }
        if (fresh.length === 0) continue;
        given.add(fresh);
        backoff.reset();
        yield fresh;
      }
      if (toSkip > 0) throw new Error(OTHER_ROWS);
      return;
    } catch (error) {
      session?.close();
      await backoff.after(error);
    } finally {
      session?.close();
    }
  }
}

const valueOf = (parameter: Parameter): unknown =>
  Array.isArray(parameter)
    ? parameter.map(valueOf)
    : typeof parameter === "object" && parameter
      ? Buffer.from((parameter as { base64: string }).base64, "base64")
      : parameter;

/** Not `readline`, which reads on while its reader waits. */
async function* insertsIn(file: string): AsyncGenerator<Insert> {
  let unended = "";
  for await (const text of createReadStream(file, "utf8")) {
    const lines = (text as string).split("\n");
    lines[0] = unended + lines[0];
    unended = lines.pop()!;
    for (const line of lines) yield JSON.parse(line);
  }
}

/** The connection was lost during COMMIT, so to insert again could double the rows. */
async function hasCommitted(
  link: Link,
  target: SqlTarget,
  check: Statement | undefined,
  cause: unknown,
): Promise<boolean> {
  async function outcome(): Promise<unknown> {
    const answer = await askAnew(link, target, check!);
    if (answer === "in progress") throw new Transient(answer);
    return answer;
  }
  const known = check && (await retrying(link, outcome).catch(() => undefined));
  if (known) return known === "committed";
  throw new Error(`${reasonOf(cause)} during COMMIT, so the partition's rows are either all there or all missing`);
}

/** One transaction, of the statements in a file. */
export function insertRows(link: Link, target: SqlTarget, file: string): Promise<void> {
  return retrying(link, () =>
    withSession(link, target, async (session) => {
      const run = (statement: Statement): Promise<unknown> => waitFor(link, target, session, session.run(statement));
      for await (const [text, values] of insertsIn(file)) await run({ text, values: values.map(valueOf) });
      const check = await patiently(link, session.outcomeCheck());
      link.signal.throwIfAborted();
      try {
        await run({ text: "COMMIT" });
      } catch (error) {
        session.close();
        if (!isTransient(error) || !(await hasCommitted(link, target, check, error))) throw error;
      }
    }),
  );
}
