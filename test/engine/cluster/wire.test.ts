import { Readable } from "node:stream";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bundle, decodeMessages, encodeMessage, MAX_PIECE_BYTES, unbundle } from "../../../src/engine/cluster/wire.js";

test("messages arrive whole, wherever the socket cuts them", async () => {
  const messages = fc.array(fc.tuple(fc.record({ type: fc.string({ unit: "grapheme" }) }), fc.array(fc.uint8Array())));
  const property = fc.asyncProperty(messages, fc.integer({ min: 1, max: 40 }), async (sent, size) => {
    const bytes = Buffer.concat(sent.flatMap(([header, parts]) => [...encodeMessage(header, bundle(header, parts))]));
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
      bytes.subarray(i * size, (i + 1) * size),
    );
    const received = await Readable.from(decodeMessages(Readable.from(chunks))).toArray();
    expect(received.map(([header]) => header)).toEqual(sent.map(([header]) => header));
    expect(received.map(([, body]) => unbundle(body))).toEqual(sent);
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test("a large part moves in bounded pieces", () => {
  const large = Buffer.alloc(2.5 * MAX_PIECE_BYTES, "abc");
  const pieces = [...bundle("name", [large])];
  expect(Math.max(...pieces.map(({ length }) => length))).toBe(MAX_PIECE_BYTES);
  expect(large.equals(unbundle(pieces)[1][0])).toBe(true);
});
