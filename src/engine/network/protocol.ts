export interface NetworkLimits {
  /** How long a server may be silent, in milliseconds. */
  readonly timeout: number;
  /** How often a request is tried. */
  readonly attempts: number;
}

/** What every operation on the network thread is given first. */
export interface Link extends NetworkLimits {
  /** Aborted once the caller has stopped waiting. */
  readonly signal: AbortSignal;
}

export type NetworkRequest =
  | {
      readonly id: number;
      readonly type: "start";
      readonly operation: string;
      readonly limits: NetworkLimits;
      readonly args: readonly unknown[];
    }
  | { readonly id: number; readonly type: "next" | "close" };

export interface NetworkReply {
  readonly id: number;
  readonly value?: unknown;
  /** True at the end of an operation that gives many values. */
  readonly isDone?: boolean;
  readonly error?: string;
}
