const SAMPLED_ELEMENTS = 16;
const MAX_DEPTH = 6;

/** About how many bytes of heap a value takes. Long collections are sampled, so that this is always quick. */
export function estimateSize(value: unknown, depth: number = 0): number {
  if (typeof value === "string") return 32 + value.length * 1.25;
  if (typeof value === "number") return (value | 0) === value ? 0 : 16;
  if (typeof value === "bigint") return 32;
  if (typeof value !== "object" || value === null) return 0;
  if (ArrayBuffer.isView(value)) return 100 + value.byteLength;
  if (depth > MAX_DEPTH) return 64;
  if (Array.isArray(value)) return 48 + estimateElements(value, depth + 1);
  if (value instanceof Map || value instanceof Set) {
    const sample: unknown[] = [];
    for (const entry of value) if (sample.push(entry) === SAMPLED_ELEMENTS) break;
    return 200 + (value.size * (16 * sample.length + estimateElements(sample, depth + 1))) / (sample.length || 1);
  }
  return 32 + estimateElements(Object.values(value), depth + 1);
}

/** The size of an array's elements, with their places in it. */
export function estimateElements(elements: readonly unknown[], depth: number = 0): number {
  const count = Math.min(elements.length, depth === 0 ? 4 * SAMPLED_ELEMENTS : SAMPLED_ELEMENTS);
  let sampled = 0;
  for (let i = 0; i < count; i++)
    sampled += 10 + estimateSize(elements[Math.floor((i * elements.length) / count)], depth);
  return count === 0 ? 0 : (sampled * elements.length) / count;
}
