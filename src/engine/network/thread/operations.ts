import { describeCassandraTable, readCassandraRange } from "./cassandra.js";
import { listRegions, scanRegion } from "./hbase.js";
import { receiveLines } from "./socket.js";
import { checkTable, describeQuery, insertRows, readQuery } from "./sql.js";
import { useStore } from "./store.js";

/** Each takes a `Link` and plain data, and gives a promise or an async generator of plain data. */
export const OPERATIONS = {
  useStore,
  describeQuery,
  readQuery,
  checkTable,
  insertRows,
  listRegions,
  scanRegion,
  describeCassandraTable,
  readCassandraRange,
  receiveLines,
};

export type Operations = typeof OPERATIONS;
