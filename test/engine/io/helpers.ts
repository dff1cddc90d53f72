import { join } from "node:path";
import iconv from "iconv-lite";
import { onTestFinished, vi } from "vitest";
import { folderWith } from "../../run-shell.js";

export const fileWith = (name: string, content: string | Uint8Array) => join(folderWith({ [name]: content }), name);
export const newFolder = () => join(folderWith(), "out");
export const encoded = (text: string, encoding: string, addBOM = false) => iconv.encode(text, encoding, { addBOM });

/** Collects what the driver and its tasks write to stderr during this test. */
export function captureWarnings() {
  const warnings: string[] = [];
  const spy = vi.spyOn(process.stderr, "write").mockImplementation((text) => {
    warnings.push(...String(text).trimEnd().split("\n"));
    return true;
  });
  onTestFinished(() => spy.mockRestore());
  return warnings;
}
