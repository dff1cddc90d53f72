// Object files and checkpoints. docs/object-files.md describes the format, which every later release must still read.
import { engineDefinition, engineKeyOf, naming } from "../closure/naming.js";
import { IOException, messageOf } from "../errors.js";
import type { TaskContext } from "../executor/task-context.js";
import { loadDependency } from "../installation.js";
import { decodeChunk } from "../values/decoder.js";
import { ChunkWriter } from "../values/encoder.js";
import { NotSerializableException, type Definition, type Naming } from "../values/wire.js";
import type { PartFormat } from "./commit.js";
import { fileSystem, type FileReader } from "./file-system.js";
import type { InputFile } from "./listing.js";
import type { FileSplit } from "./splits.js";

const MAGIC = Buffer.from("SPTSOBJ\n");
const VERSION = 1;
const HEADER_BYTES = MAGIC.length + 4;
const CHECKSUM_BYTES = 8;
const FRAME_HEADER_BYTES = 4 + CHECKSUM_BYTES;
const SCALA_DATA = `boxing.Boxed control.Variant decimal.Decimal ranges.ScalaRange sequences.List sequences.Sequence
  maps.ImmutableMap maps.MutableMap maps.OrderedView sets.ImmutableSet sets.MutableSet`
  .split(/\s+/)
  .map((name) => `spark:scala-runtime/${name}`);
const ROW_DATA = ["Row", "StructType", "DateOnly", "Timestamp", "ExactDecimal"].map((name) => `spark:${name}`);
/** The engine's classes that may be records. A file cannot make an instance of any other. */
const STORABLE = [
  "spark:Range",
  "spark:ValueMap",
  "spark:StatCounter",
  "spark:BoundedDouble",
  ...ROW_DATA,
  ...SCALA_DATA,
];

function uint32(n: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(n);
  return bytes;
}

/** The frame's number is hashed too, so that a frame that is missing or out of place is noticed. */
function checksum(frameNumber: number, chunk: Uint8Array): Buffer {
  const hash = loadDependency<typeof import("node:crypto")>("node:crypto").createHash("sha256");
  return hash.update(uint32(frameNumber)).update(chunk).digest().subarray(0, CHECKSUM_BYTES);
}

/** A file outlives the program, so it names a class by its plain name, and gets it back from `classes`. */
export function namingByClassName(classes: readonly Definition[]): Naming {
  return {
    keyOf(definition) {
      const engineKey = engineKeyOf(definition);
      if (engineKey && STORABLE.includes(engineKey)) return engineKey;
      if (engineKey || !definition.prototype || !definition.name) {
        throw new NotSerializableException(
          "An object file holds data only: no functions, and no instances of nameless classes",
        );
      }
      naming.keyOf(definition);
      return definition.name;
    },
    resolve(key) {
      const found = STORABLE.includes(key) ? engineDefinition(key) : classes.findLast(({ name }) => name === key);
      if (found) return found;
      throw new NotSerializableException(
        `it holds instances of class ${key}, which is not defined: define it first, or pass it as in objectFile(path, { classes: [${key}] })`,
      );
    },
  };
}

export function objectFormat(write: (bytes: Uint8Array) => void): PartFormat<unknown> {
  let frameNumber = 0;
  const writeFrame = (chunk: Buffer): void =>
    write(Buffer.concat([uint32(chunk.length), checksum(frameNumber++, chunk), chunk]));
  const chunks = new ChunkWriter(namingByClassName([]), writeFrame);
  write(Buffer.concat([MAGIC, uint32(VERSION)]));
  return {
    push: (record) => chunks.push(record),
    finish() {
      chunks.flush();
      writeFrame(Buffer.alloc(0));
    },
  };
}

/** Even a file of no records has a header, so an empty one has lost its content. */
export function refuseEmptyObjectFile({ path, size }: InputFile): void {
  if (size === 0) throw new IOException(`Cannot read ${path}: it is empty, and an object file never is`);
}

function checkHeader(file: FileReader, fileSize: number): void {
  const header = file.read(0, Math.min(HEADER_BYTES, fileSize));
  if (header.subarray(0, 3).toString() === "SEQ") {
    throw new IOException(
      "it was written by Spark on the JVM, and holds serialized Java objects. For a SequenceFile of Writables, use sequenceFile.",
    );
  }
  if (header.length < HEADER_BYTES || !header.subarray(0, MAGIC.length).equals(MAGIC)) {
    throw new IOException("it is not an object file, or its start is damaged");
  }
  const version = header.readUInt32LE(MAGIC.length);
  if (version !== VERSION)
    throw new IOException(`it has format version ${version}, and this release reads version ${VERSION}`);
}

/** The records of the frames that start within a split. */
export function* readObjects<T>(
  split: FileSplit,
  classes: readonly Definition[],
  context: TaskContext,
): Generator<T[]> {
  const { path, start, end, fileSize } = split;
  const file = fileSystem.open(path, context);
  const byName = namingByClassName(classes);
  try {
    checkHeader(file, fileSize);
    // The last split reads on to the closing frame, whose absence means that the file was cut short.
    for (let position = HEADER_BYTES, frameNumber = 0; position < end || end === fileSize; frameNumber++) {
      const damaged = (reason: string): IOException => new IOException(`it is damaged at byte ${position}: ${reason}`);
      const header = position + FRAME_HEADER_BYTES <= fileSize ? file.read(position, FRAME_HEADER_BYTES) : undefined;
      const length = header?.readUInt32LE(0) ?? Infinity;
      const next = position + FRAME_HEADER_BYTES + length;
      if (!header || next > fileSize) throw damaged("the file ends too soon");
      if (position >= start) {
        const chunk = file.read(position + FRAME_HEADER_BYTES, length);
        if (!checksum(frameNumber, chunk).equals(header.subarray(4))) throw damaged("the checksum does not match");
        if (length > 0) yield decodeChunk<T>(chunk, byName);
      }
      if (length === 0 && next < fileSize) throw damaged("there are bytes after the end");
      if (length === 0) break;
      position = next;
    }
  } catch (error) {
    throw new IOException(`Cannot read ${path}: ${messageOf(error)}`);
  }
  file.close();
}
