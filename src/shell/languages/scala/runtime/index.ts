// What compiled Scala calls, on the driver and in tasks. Every export of these modules is known to the compiler as
// `@module.name`, and travels between threads by that name.
import { registerBundleValues } from "../../../../engine/index.js";
import * as bigRanges from "./big-ranges.js";
import * as boxes from "./boxes.js";
import * as boxing from "./boxing.js";
import * as buffers from "./buffers.js";
import * as collection from "./collection.js";
import * as control from "./control.js";
import * as convert from "./convert.js";
import * as decimal from "./decimal.js";
import * as elementary from "./elementary.js";
import * as enumerations from "./enumerations.js";
import * as errors from "./errors.js";
import * as files from "./files.js";
import * as formatting from "./formatting.js";
import * as functions from "./functions.js";
import * as iterable from "./iterable.js";
import * as iterator from "./iterator.js";
import * as maps from "./maps.js";
import * as numbers from "./numbers.js";
import * as numeric from "./numeric.js";
import * as objects from "./objects.js";
import * as options from "./options.js";
import * as ordering from "./ordering.js";
import * as parsing from "./parsing.js";
import * as partitions from "./partitions.js";
import * as random from "./random.js";
import * as ranges from "./ranges.js";
import * as regex from "./regex.js";
import * as seq from "./seq.js";
import * as sequences from "./sequences.js";
import * as sets from "./sets.js";
import * as sorted from "./sorted.js";
import * as sources from "./sources.js";
import * as spark from "./spark.js";
import * as streams from "./streams.js";
import * as strings from "./strings.js";
import * as system from "./system.js";
import * as views from "./views.js";

const MODULES = {
  bigRanges,
  boxes,
  boxing,
  buffers,
  collection,
  control,
  convert,
  decimal,
  elementary,
  enumerations,
  errors,
  files,
  formatting,
  functions,
  iterable,
  iterator,
  maps,
  numbers,
  numeric,
  objects,
  options,
  ordering,
  parsing,
  partitions,
  random,
  ranges,
  regex,
  seq,
  sequences,
  sets,
  sorted,
  sources,
  spark,
  streams,
  strings,
  system,
  views,
};

export const RUNTIME: Readonly<Record<string, unknown>> = Object.fromEntries(
  Object.entries(MODULES).flatMap(([module, exports]) =>
    Object.entries(exports).map(([name, value]) => [`${module}.${name}`, value]),
  ),
);

registerBundleValues("scala-runtime", RUNTIME);

export { isTop, needsBox } from "./boxing.js";
export { explainError, THROWABLE_PACKAGES, THROWABLE_PARENTS } from "./errors.js";
export { scalaTagOf } from "./files.js";
export { DriverOnly } from "./objects.js";
