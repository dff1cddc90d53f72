// Both servers have a database `shop` and a user `ann`.
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freePorts } from "../../engine/network/ports.js";
import { run } from "./install.js";
import { serverFolder, startServer, UNPRIVILEGED } from "./process.js";

export const PASSWORD = "p@ss/w#rd";

/** Debian keeps them off the path. */
const POSTGRES = "/usr/lib/postgresql";
const postgresPrograms = existsSync(POSTGRES)
  ? readdirSync(POSTGRES).map((version) => join(POSTGRES, version, "bin"))
  : [];
const asUser = {
  ...UNPRIVILEGED,
  env: { PATH: [...postgresPrograms, "/usr/sbin", "/usr/bin", process.env.PATH].join(":") },
};

/** It offers TLS, with a certificate of its own making, and its time zone is not UTC. */
export async function startPostgres() {
  const [folder, [port]] = [serverFolder(), await freePorts(1)];
  const options = { ...asUser, cwd: folder };
  writeFileSync(join(folder, "password"), PASSWORD);
  await run("initdb", "-D data -U ann -A scram-sha-256 --pwfile password -E UTF8 --no-locale -N".split(" "), options);
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout data/server.key -out data/server.crt";
  await run("openssl", request.split(" "), options);
  await run("sh", ["-c", "echo 'CREATE DATABASE shop' | postgres --single -F -D data postgres"], options);
  const settings = ["ssl=on", "timezone=Asia/Kolkata", "datestyle=German"].flatMap((setting) => ["-c", setting]);
  const command = ["postgres", "-D", "data", "-h", "127.0.0.1", "-p", String(port), "-k", "", "-F", ...settings];
  await startServer(command, { ...asUser, folder, port, ready: /ready to accept connections/ });
  return { port, certificate: join(folder, "data/server.crt") };
}

/** It offers no TLS, is not strict, and its time zone is not UTC. */
export async function startMariaDb() {
  const [folder, [port]] = [serverFolder(), await freePorts(1)];
  const common = [
    "--no-defaults",
    `--datadir=${folder}/data`,
    "--innodb-flush-log-at-trx-commit=0",
    "--skip-name-resolve",
  ];
  await run("mariadb-install-db", [...common, "--skip-test-db"], { ...asUser, cwd: folder });
  const setUp = ["CREATE DATABASE shop CHARACTER SET utf8mb4;", `GRANT ALL ON *.* TO ann IDENTIFIED BY '${PASSWORD}';`];
  writeFileSync(join(folder, "init.sql"), setUp.join("\n"));
  const flags = [
    ...["--bind-address=127.0.0.1", `--port=${port}`, `--socket=${folder}/socket`, `--init-file=${folder}/init.sql`],
    ...["--sql-mode=", "--default-time-zone=+05:30", "--skip-ssl"],
  ];
  await startServer(["mariadbd", ...common, ...flags], { ...asUser, folder, port, ready: /ready for connections/ });
  return { port };
}
