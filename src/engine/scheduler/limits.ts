import { formatBytes } from "../values/number-format.js";

export function resultTooLarge(limit: number): string {
  return (
    `Total size of serialized results is bigger than spark.driver.maxResultSize (${formatBytes(limit)}). ` +
    "Raise that setting, or use take, toLocalIterator or a save."
  );
}
