// Cassandra's types as tags, and its values as cells.
import type * as cassandra from "cassandra-driver";
import { loadDependency } from "../../installation.js";
import { floatText, type Cell } from "../../io/database/cells.js";
import { BINARY, DATE, DECIMAL, TIMESTAMP } from "../../values/row.js";
import * as tags from "../../values/tag.js";
import type { Tag } from "../../values/tag.js";

export const driver = (): typeof cassandra => loadDependency("cassandra-driver");

export interface DataType {
  readonly code: number;
  readonly info?: unknown;
}

type Conversion = readonly [tag: Tag, toCell: (value: never) => Cell];

const TAGS: Readonly<Record<string, Tag>> = {
  ...{ tinyint: tags.INT, smallint: tags.INT, int: tags.INT, bigint: tags.LONG, counter: tags.LONG },
  ...{ varint: DECIMAL, double: tags.DOUBLE, boolean: tags.BOOLEAN, date: DATE },
};

/** A vector's type comes as the name of a Java class. */
const VECTOR = /^[\w.]+\.VectorType\([\w.]+\.(Float|Double)Type\b/;

/** The driver's own text is wrong if the scale is negative: 2e3 is "2". */
function decimalText(decimal: cassandra.types.BigDecimal): string {
  const bytes = driver().types.BigDecimal.toBuffer(decimal);
  const unscaled = BigInt.asIntN(8 * (bytes.length - 4), BigInt(`0x0${bytes.toString("hex", 4)}`));
  return `${unscaled}e${-bytes.readInt32BE()}`;
}

const nameOf = ({ code }: DataType): string | undefined =>
  Object.entries(driver().types.dataTypes).find(([, own]) => own === code)?.[0];

/** Cells for the values of a row, a tuple or a user's type, in order. */
export const cellsOf = (parts: readonly Conversion[], values: readonly unknown[]): Cell[] =>
  parts.map(([, toCell], i) => (values[i] === null || values[i] === undefined ? null : toCell(values[i] as never)));

function sequenceOf(element: DataType): Conversion {
  const part = conversionOf(element);
  return [tags.arrayOf(part[0]), (items: Iterable<unknown>) => Array.from(items, (item) => cellsOf([part], [item])[0])];
}

export function conversionOf(type: DataType): Conversion {
  const name = nameOf(type);
  const partsOf = (types: unknown): Conversion[] => (types as DataType[]).map(conversionOf);
  const ofVector = typeof type.info === "string" && VECTOR.exec(type.info)?.[1];
  if (ofVector) return sequenceOf({ code: driver().types.dataTypes[ofVector === "Float" ? "float" : "double"] });
  switch (name) {
    case "list":
    case "set":
      return sequenceOf(type.info as DataType);
    case "map": {
      const parts = partsOf(type.info);
      const toCell = (map: Map<unknown, unknown>): Cell => Array.from(map, (pair) => cellsOf(parts, pair));
      return [tags.tagNamed("Map", ...parts.map(([tag]) => tag)), toCell];
    }
    case "tuple": {
      const parts = partsOf(type.info);
      return [
        tags.tupleOf(...parts.map(([tag]) => tag)),
        (tuple: cassandra.types.Tuple) => cellsOf(parts, tuple.elements),
      ];
    }
    case "udt": {
      const { fields } = type.info as { fields: { name: string; type: DataType }[] };
      const [names, parts] = [fields.map((field) => field.name), partsOf(fields.map((field) => field.type))];
      const toCell = (value: Record<string, unknown>): Cell =>
        cellsOf(
          parts,
          names.map((field) => value[field]),
        );
      return [
        tags.objectOf(
          names,
          parts.map(([tag]) => tag),
        ),
        toCell,
      ];
    }
    case "blob":
      return [BINARY, (bytes: Buffer) => new Uint8Array(bytes)];
    case "decimal":
      return [DECIMAL, decimalText];
    case "float":
      return [tags.DOUBLE, floatText];
    case "timestamp":
      return [TIMESTAMP, (date: Date) => date.toJSON() ?? "a time out of range"];
    default:
      return [
        TAGS[name ?? ""] ?? tags.STRING,
        (value) => (Buffer.isBuffer(value) ? (value as Buffer).toString("hex") : String(value)),
      ];
  }
}
