import { IllegalArgumentException } from "../errors.js";
import { percentDecoded } from "../io/paths.js";
import { HIDDEN } from "./passwords.js";

export interface ServerUrl {
  readonly scheme: string;
  readonly host: string;
  readonly port?: number;
  /** Without the slashes at its ends. */
  readonly path: string;
  readonly user?: string;
  readonly password?: string;
  /** By their names in lower case. */
  readonly parameters: ReadonlyMap<string, string>;
}

/** `example` is shown in place of a URL that cannot be read, since nothing tells where its password is. */
export function parseServerUrl(text: unknown, example: string): ServerUrl {
  const bare = typeof text === "string" ? text.trim().replace(/^jdbc:/i, "") : "";
  const url = URL.canParse(bare) ? new URL(bare) : undefined;
  // An @ after the host means that a password has a character that ended it too soon.
  if (!url?.hostname || url.hash || url.pathname.includes("@") || /^\?[^=]*@/.test(url.search))
    throw new IllegalArgumentException(
      `The URL must be like ${example}. In a password, write / ? # @ and % as encodeURIComponent does.`,
    );
  const parameters = new Map([...url.searchParams].map(([name, value]) => [name.toLowerCase(), value]));
  const password = percentDecoded(url.password) || parameters.get("password");
  requireRealPassword(password);
  return {
    scheme: url.protocol.slice(0, -1),
    host: url.hostname.replace(/^\[|\]$/g, ""),
    port: url.port ? Number(url.port) : undefined,
    path: percentDecoded(url.pathname.replace(/^\/+|\/+$/g, "")),
    user: percentDecoded(url.username) || parameters.get("user"),
    password,
    parameters,
  };
}

export function requireRealPassword(password: string | undefined): void {
  if (password === HIDDEN)
    throw new IllegalArgumentException(`The password is ${HIDDEN}, which is all that the history keeps: type it again`);
}

export const addressOf = ({ host, port }: Pick<ServerUrl, "host" | "port">): string =>
  (host.includes(":") ? `[${host}]` : host) + (port === undefined ? "" : `:${port}`);
