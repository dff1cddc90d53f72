// A task writes its rows to a scratch file, and the network thread inserts them from there in one transaction. So the
// transaction can be tried again without computing anything twice, and holds no lock while the user's functions run.
import { IllegalArgumentException } from "../../errors.js";
import type { Collector } from "../../executor/action.js";
import type { TaskContext } from "../../executor/task-context.js";
import { ask } from "../../network/client.js";
import { preview } from "../../values/format.js";
import { bytesOf } from "../../values/hash.js";
import { DateOnly, isoText } from "../../values/sql-values.js";
import { ANY, type Tag } from "../../values/tag.js";
import { OpenFile } from "../files.js";
import { jsonText } from "../json/write.js";
import { columnsOf, viewOf, type Scalar } from "../records.js";
import { callerFor, type Dialect, type SqlTarget } from "./sql-target.js";
import { insertStatement } from "./sql-text.js";

export type Parameter = null | string | number | { readonly base64: string } | readonly Parameter[];

/** One line of the scratch file. */
export type Insert = readonly [statement: string, values: readonly Parameter[]];

export interface TableOutput {
  readonly target: SqlTarget;
  readonly table: string;
  readonly columns?: readonly string[];
}

/** Both protocols count a statement's parameters in 16 bits, and MySQL limits a packet's size. */
const [MAX_PARAMETERS, MAX_ROWS, MAX_CHARACTERS] = [65_535, 1000, 2 ** 20];

function scalarParameter(value: Scalar, dialect: Dialect): Parameter {
  if (value === null) return null;
  if (value instanceof Uint8Array) return { base64: bytesOf(value).toString("base64") };
  if (typeof value === "boolean" && dialect === "mysql") return Number(value);
  if (value instanceof Date && !(value instanceof DateOnly))
    return dialect === "mysql" ? isoText(value).replace("T", " ").slice(0, -1) : isoText(value);
  return String(value);
}

function parameterOf(value: unknown, tag: Tag, dialect: Dialect, depth: number = 0): Parameter {
  const view = viewOf(value, tag, depth);
  if (view.kind === "scalar") return scalarParameter(view.value, dialect);
  if (view.kind !== "list" || dialect === "mysql") return jsonText(value, tag);
  return view.items.map((item) => parameterOf(item, view.tag, dialect, depth + 1));
}

/** The columns that a record fills, and their values. A tuple or a lone value names none. */
function rowOf(record: unknown, tag: Tag, output: TableOutput): [readonly string[] | undefined, Parameter[]] {
  const [{ target, columns }, view] = [output, viewOf(record, tag, 0)];
  if (view.kind === "map") return rowOf(Object.fromEntries(view.entries), ANY, output);
  const { names, values, tags } = columnsOf(record, tag);
  const at = (i: number): Parameter => parameterOf(values[i], tags[i], target.dialect);
  const hasNames = view.kind === "struct" && names.some((name, i) => name !== `_${i + 1}`);
  if (!columns) return [hasNames ? names : undefined, values.map((_, i) => at(i))];
  const positions = hasNames ? columns.map((name) => names.indexOf(name)) : values.map((_, i) => i);
  if (positions.length !== columns.length || positions.includes(-1))
    throw new IllegalArgumentException(`${preview(record, tag)} does not have the columns ${columns.join(", ")}`);
  return [columns, positions.map(at)];
}

export function tableWriter(output: TableOutput, tag: Tag, context: TaskContext): Collector<unknown, number> {
  const { target, table } = output;
  const file = new OpenFile(context.newScratchFile(), "wx", context);
  let [rows, size, count] = [[] as Parameter[][], 0, 0];
  let [columns, layout] = [undefined as readonly string[] | undefined, ""];

  function flush(): void {
    if (rows.length === 0) return;
    const insert: Insert = [insertStatement(target.dialect, table, columns, rows), rows.flat()];
    file.write(Buffer.from(`${JSON.stringify(insert)}\n`));
    [rows, size] = [[], 0];
  }

  return {
    push(record) {
      const [names, row] = rowOf(record, tag, output);
      const own = `${row.length} ${names?.join("\0")}`;
      const isFull =
        rows.length >= MAX_ROWS || (rows.length + 1) * row.length > MAX_PARAMETERS || size > MAX_CHARACTERS;
      if (isFull || own !== layout) flush();
      [columns, layout] = [names, own];
      rows.push(row);
      size += JSON.stringify(row).length;
      count++;
    },
    result() {
      flush();
      file.close();
      // A partition that was computed from part of a shuffle will be computed again.
      context.requireWholeInput();
      if (count > 0) ask(callerFor(target, context.host.settings.network), "insertRows", target, file.path);
      return count;
    },
  };
}
