import { freePorts } from "../../engine/network/ports.js";
import { pythonPackages } from "./install.js";
import { serverFolder, startServer } from "./process.js";

/** Moto, which takes any keys unless its variables say otherwise. */
export async function startS3(variables = {}) {
  const env = { ...process.env, ...variables, PYTHONPATH: await pythonPackages("moto[s3]>=5", "flask", "flask-cors") };
  const [folder, [port]] = [serverFolder(), await freePorts(1)];
  await startServer(["python3", "-m", "moto.server", "-H", "127.0.0.1", "-p", String(port)], { folder, port, env });
  return { port };
}
