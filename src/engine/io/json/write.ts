import { formatValue } from "../../values/format.js";
import { bytesOf } from "../../values/hash.js";
import { ExactDecimal, isoText } from "../../values/sql-values.js";
import type { Tag } from "../../values/tag.js";
import type { PartFormat } from "../commit.js";
import { columnsOf, viewOf, type Scalar, type Struct } from "../records.js";
import { writingText, type Write } from "../text-output.js";

export function scalarText(value: Scalar, tag: Tag): string {
  if (value instanceof Date) return isoText(value);
  return value instanceof Uint8Array ? bytesOf(value).toString("base64") : formatValue(value, tag);
}

function structText({ names, values, tags }: Struct, depth: number): string {
  const members = names.flatMap((name, i) =>
    values[i] === undefined ? [] : `${JSON.stringify(name)}:${jsonText(values[i], tags[i], depth + 1)}`,
  );
  return `{${members.join(",")}}`;
}

/** As Spark writes them, `NaN` and the infinities are strings, dates are ISO 8601, and bytes are Base64. */
export function jsonText(value: unknown, tag: Tag, depth: number = 0): string {
  if (typeof value === "string") return JSON.stringify(value);
  const view = viewOf(value, tag, depth);
  switch (view.kind) {
    case "struct":
      return structText(view, depth);
    case "list":
      return `[${Array.from(view.items, (item) => jsonText(item, view.tag, depth + 1)).join(",")}]`;
    case "map": {
      const names = view.entries.map(([key]) => formatValue(key, view.tags[0]));
      return structText(
        { kind: "struct", names, values: view.entries.map(([, item]) => item), tags: names.map(() => view.tags[1]) },
        depth,
      );
    }
    case "scalar": {
      const scalar = view.value;
      const isBare =
        scalar === null ||
        scalar instanceof ExactDecimal ||
        Number.isFinite(scalar) ||
        ["boolean", "bigint"].includes(typeof scalar);
      return isBare ? scalarText(scalar, view.tag) : JSON.stringify(scalarText(scalar, view.tag));
    }
  }
}

/** JSON Lines. Each line is an object, since Spark reads nothing else. */
export function jsonFormat(tag: Tag, write: Write): PartFormat<unknown> {
  return writingText((record) => {
    const isMap = typeof record === "object" && !Array.isArray(record) && viewOf(record, tag, 0).kind === "map";
    return `${isMap ? jsonText(record, tag) : structText(columnsOf(record, tag), 0)}\n`;
  }, write);
}
