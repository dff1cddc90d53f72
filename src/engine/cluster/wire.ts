// How Node and the JVM talk. A message is a header, which is JSON, and a body, which the JVM moves without reading it.
// Both go as pieces: a piece is its length in four bytes and then its bytes, and the length -1 ends the message.

export type Body = Iterable<Uint8Array>;

/** However large a block is, neither side holds more than this of it in one array. */
export const MAX_PIECE_BYTES = 2 ** 20;
export const END = -1;

export function int32s(...numbers: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(4 * numbers.length);
  numbers.forEach((n, i) => bytes.writeInt32BE(n, 4 * i));
  return bytes;
}

export function* cut(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += MAX_PIECE_BYTES) yield bytes.subarray(at, at + MAX_PIECE_BYTES);
}

/** The bytes of a message, in the order that they are written. */
export function* encodeMessage(header: object, pieces: Body = []): Generator<Uint8Array> {
  const json = Buffer.from(JSON.stringify(header));
  yield* [int32s(json.length), json];
  for (const piece of pieces) yield* [int32s(piece.length), piece];
  yield int32s(END);
}

export async function* decodeMessages<Header>(stream: AsyncIterable<Buffer>): AsyncGenerator<[Header, Buffer[]]> {
  let [unread, size, needed] = [[] as Buffer[], 0, 4];
  let pieces: Buffer[] = [];
  for await (const chunk of stream) {
    unread.push(chunk);
    if ((size += chunk.length) < needed) continue;
    let rest = Buffer.concat(unread);
    while (rest.length >= (needed = rest.length < 4 ? 4 : 4 + Math.max(0, rest.readInt32BE()))) {
      if (rest.readInt32BE() !== END) pieces.push(rest.subarray(4, needed));
      else {
        yield [JSON.parse(pieces[0].toString()), pieces.slice(1)];
        pieces = [];
      }
      rest = rest.subarray(needed);
    }
    [unread, size] = [[rest], rest.length];
  }
}

/** A value that JSON holds and some byte arrays, as one body. */
export function* bundle(value: unknown, parts: readonly Uint8Array[] = []): Generator<Uint8Array> {
  const json = Buffer.from(JSON.stringify([value, parts.map(({ length }) => length)]));
  for (const bytes of [int32s(json.length), json, ...parts]) yield* cut(bytes);
}

/** Each part gets a buffer of its own, which can be handed to another thread. */
export function unbundle<Value>(body: Body): [value: Value, parts: Uint8Array[]] {
  const pieces = body[Symbol.iterator]();
  function take(length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let at = 0, piece; at < length; at += piece.length) bytes.set((piece = pieces.next().value), at);
    return bytes;
  }
  const json = take(Buffer.from(take(4)).readInt32BE());
  const [value, lengths] = JSON.parse(Buffer.from(json.buffer).toString()) as [Value, number[]];
  const parts = lengths.map(take);
  while (!pieces.next().done);
  return [value, parts];
}
