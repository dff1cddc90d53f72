import { Interrupted } from "./interrupts.js";

/** Hears of the errors that no input was waiting for, and where each came from. It returns a way to stop hearing. */
export function onUncaught(listener: (error: unknown, place: string) => void): () => void {
  const thrown = (error: unknown): void => void (error instanceof Interrupted || listener(error, "a callback"));
  const rejected = (error: unknown): void =>
    void (error instanceof Interrupted || listener(error, "a promise that nothing awaits"));
  process.on("uncaughtException", thrown).on("unhandledRejection", rejected);
  return () => void process.off("uncaughtException", thrown).off("unhandledRejection", rejected);
}
