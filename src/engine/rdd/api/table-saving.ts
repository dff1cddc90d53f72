import { shippable } from "../../closure/registry.js";
import { IllegalArgumentException } from "../../errors.js";
import type { TaskContext } from "../../executor/task-context.js";
import { tableWriter, type TableOutput } from "../../io/database/sql-output.js";
import { callerFor, LOGIN_OPTIONS, parseSqlUrl, type Login } from "../../io/database/sql-target.js";
import { quotedTable } from "../../io/database/sql-text.js";
import { checkOptions, TEXTS } from "../../io/options.js";
import { ask } from "../../network/client.js";
import { preview } from "../../values/format.js";
import type { Tag } from "../../values/tag.js";
import type { RDD } from "../rdd.js";
import { requireMaySave } from "../save.js";

export interface TableOptions extends Login {
  /** The columns that a tuple's elements go in, or the only fields of an object that are saved. */
  readonly columns?: readonly string[];
}

export const writingTable = shippable(
  (output: TableOutput, tag: Tag) => (context: TaskContext) => tableWriter(output, tag, context),
);

export class TableSaving<T> {
  /** Inserts the records into a table of PostgreSQL, MySQL or MariaDB, each partition in one transaction. */
  saveToTable(this: RDD<T>, url: string, table: string, options: TableOptions = {}): void {
    const { columns } = checkOptions(options, { columns: TEXTS, ...LOGIN_OPTIONS }, "saveToTable");
    const target = parseSqlUrl(url, options);
    if (typeof table !== "string")
      throw new IllegalArgumentException(`saveToTable needs a table's name, but got ${preview(table)}`);
    requireMaySave(this);
    const { driver } = this.context;
    // A wrong name or password is found before any record is computed.
    ask(callerFor(target, driver.settings.network), "checkTable", target, quotedTable(table, target.dialect));
    driver.runJob({ rdd: this, action: { into: writingTable({ target, table, columns }, this.elementTag) } });
  }
}
