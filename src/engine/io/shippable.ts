// The classes and functions of readers and writers that tasks use. They travel between threads by name.
import { registerEngineValues } from "../closure/registry.js";
import * as hadoopSaving from "../rdd/api/hadoop-saving.js";
import * as tableSaving from "../rdd/api/table-saving.js";
import * as cassandra from "../rdd/cassandra-rdd.js";
import * as fileSources from "../rdd/file-sources.js";
import * as hadoopSources from "../rdd/hadoop-sources.js";
import * as hbase from "../rdd/hbase-rdd.js";
import * as jdbc from "../rdd/jdbc-rdd.js";
import * as csvRows from "../sql/csv.js";
import * as dataFrame from "../sql/data-frame.js";
import * as jsonRows from "../sql/json.js";
import * as session from "../sql/session.js";
import * as state from "../streaming/state.js";
import * as time from "../streaming/time.js";
import * as row from "../values/row.js";
import * as sqlValues from "../values/sql-values.js";
import { PortableDataStream } from "./binary.js";
import { Configuration } from "./hadoop/configuration.js";

const MODULES = [
  ...[hadoopSaving, fileSources, hadoopSources, csvRows, dataFrame, jsonRows, session, row, sqlValues],
  ...[tableSaving, cassandra, hbase, jdbc, state, time],
];

for (const exported of [...MODULES, { PortableDataStream, Configuration }])
  registerEngineValues(Object.fromEntries(Object.entries(exported).filter(([, value]) => typeof value === "function")));
