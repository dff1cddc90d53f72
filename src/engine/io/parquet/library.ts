// hyparquet is published as ES modules only, which a task cannot load synchronously on every Node 20. So what is used
// of it is bundled into a file of its own, which is loaded on first use.
export { parquetHeader } from "hyparquet/src/column.js";
export { DEFAULT_PARSERS, parseFloat16 } from "hyparquet/src/convert.js";
export { decompressPage, readDataPage, readDataPageV2 } from "hyparquet/src/datapage.js";
export { parquetMetadata } from "hyparquet/src/metadata.js";
export { readPlain } from "hyparquet/src/plain.js";
export { getSchemaPath } from "hyparquet/src/schema.js";
export { snappyUncompress } from "hyparquet/src/snappy.js";
export { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
export { ParquetWriter } from "hyparquet-writer/src/parquet-writer.js";
