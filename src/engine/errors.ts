/** What Spark reports as `org.apache.spark.SparkException`. */
export class SparkException extends Error {
  override name = "SparkException";
}

export class IllegalArgumentException extends Error {
  override name = "IllegalArgumentException";
}

export class IllegalStateException extends Error {
  override name = "IllegalStateException";
}

export class UnsupportedOperationException extends Error {
  override name = "UnsupportedOperationException";
}

export class NoSuchElementException extends Error {
  override name = "NoSuchElementException";
}

export class IOException extends Error {
  override name = "IOException";
}

/** Scala's `require`, whose wording Spark's argument errors have. */
export function requirement(holds: boolean, message: string): asserts holds {
  if (!holds) throw new IllegalArgumentException(`requirement failed: ${message}`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as "ENOENT". */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | null | undefined)?.code;
}
