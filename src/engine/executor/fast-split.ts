/** Beyond this, the built-in's fixed cost no longer matters. */
const MAX_SHORT_LINE = 1000;

/**
 * Replaces `split` in this thread with one that gives the same results sooner. Nearly every job splits its lines, and
 * the built-in leaves optimized code for V8's runtime on each call, which costs more than splitting a short line.
 */
export function speedUpSplit(): void {
  const builtIn = String.prototype.split as (this: unknown, separator: unknown, limit?: number) => string[];
  String.prototype.split = function split(this: unknown, separator: unknown, limit?: number): string[] {
    const isSimple =
      typeof this === "string" && typeof separator === "string" && separator.length === 1 && limit === undefined;
    if (!isSimple || this.length > MAX_SHORT_LINE) return builtIn.call(this, separator, limit);
    const parts: string[] = [];
    let start = 0;
    for (let end; (end = this.indexOf(separator, start)) >= 0; start = end + 1) parts.push(this.slice(start, end));
    parts.push(this.slice(start));
    return parts;
  };
}
