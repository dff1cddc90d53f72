import { IllegalArgumentException } from "../../errors.js";
import type { Caller } from "../../network/client.js";
import type { NetworkLimits } from "../../network/protocol.js";
import { addressOf, parseServerUrl, requireRealPassword } from "../../network/server-url.js";
import { TEXT, type OptionKind } from "../options.js";

export type Dialect = "postgres" | "mysql";

export interface Login {
  readonly user?: string;
  readonly password?: string;
}

export interface SqlTarget extends Login {
  readonly dialect: Dialect;
  readonly host: string;
  readonly port: number;
  readonly database?: string;
  readonly schema?: string;
  /** PostgreSQL's words: with "prefer" and "require", the server's certificate is not checked. */
  readonly tls: "disable" | "prefer" | "require" | "verify";
  readonly rootCertificate?: string;
  /** Whether MySQL may be asked for its key with no TLS, to send it the password. */
  readonly allowPublicKeyRetrieval: boolean;
}

export const LOGIN_OPTIONS: Record<keyof Login, OptionKind> = {
  user: TEXT,
  // It is checked apart, since a wrong option's value is shown.
  password: ["a string", () => true],
};

const DIALECTS = new Map<string, Dialect>([
  ["postgres", "postgres"],
  ["postgresql", "postgres"],
  ["mysql", "mysql"],
  ["mariadb", "mysql"],
]);
const PORTS = { postgres: 5432, mysql: 3306 };
const TLS_PARAMETERS = ["sslmode", "ssl-mode", "ssl", "usessl", "requiressl", "verifyservercertificate", "sslrootcert"];
const TLS_MODES: readonly (readonly [RegExp, SqlTarget["tls"]])[] = [
  [/^(disabled?|false)$/, "disable"],
  [/^(allow|prefer|preferred)$/, "prefer"],
  [/^(required?|trust)$/, "require"],
  [/^(true|verify[-_](ca|full|identity))$/, "verify"],
];

/** JDBC's other parameters tune its drivers and are ignored, but one that asks for safety must not be. */
function tlsIn(parameters: ReadonlyMap<string, string>): SqlTarget["tls"] {
  const unknown = [...parameters.keys()].find((name) => /ssl|tls|cert/.test(name) && !TLS_PARAMETERS.includes(name));
  if (unknown) throw new IllegalArgumentException(`The URL's ${unknown} is not supported: use sslmode and sslrootcert`);
  const isOn = (name: string): boolean => parameters.get(name) === "true";
  const inOldWords = isOn("verifyservercertificate") ? "true" : (isOn("usessl") || isOn("requiressl")) && "require";
  const [given] = ["sslmode", "ssl-mode", "ssl"].flatMap((name) => parameters.get(name) ?? []);
  const mode = (given ?? (inOldWords || parameters.get("usessl") || "prefer")).toLowerCase();
  const [, tls] = TLS_MODES.find(([pattern]) => pattern.test(mode)) ?? [];
  if (!tls) throw new IllegalArgumentException(`sslmode is disable, prefer, require or verify-full, not ${mode}`);
  return tls;
}

export function requirePassword(password: unknown): string | undefined {
  if (password !== undefined && typeof password !== "string")
    throw new IllegalArgumentException("The password must be a string");
  requireRealPassword(password);
  return password;
}

export function parseSqlUrl(text: string, login: Login): SqlTarget {
  const { scheme, host, port, path, user, password, parameters } = parseServerUrl(
    text,
    "postgresql://user:password@host:5432/database or jdbc:mysql://host/database",
  );
  const dialect = DIALECTS.get(scheme);
  if (!dialect)
    throw new IllegalArgumentException(`There is no driver for ${scheme}: use postgresql, mysql or mariadb`);
  return {
    ...{ dialect, host, port: port ?? PORTS[dialect], database: path || undefined },
    ...{ user: login.user ?? user, password: requirePassword(login.password) ?? password },
    schema: parameters.get("currentschema"),
    tls: tlsIn(parameters),
    rootCertificate: parameters.get("sslrootcert"),
    allowPublicKeyRetrieval: parameters.get("allowpublickeyretrieval") === "true",
  };
}

export const callerFor = (target: SqlTarget, limits: NetworkLimits): Caller => ({
  subject: `${target.dialect === "mysql" ? "mysql" : "postgresql"}://${addressOf(target)}/${target.database ?? ""}`,
  limits,
});
