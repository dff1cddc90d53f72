import { freePorts } from "../../network/ports.js";
import { pythonPackages } from "./install.js";
import { serverFolder, startServer } from "./process.js";

/** Moto, which takes any keys. */
export async function startS3() {
  const env = { ...process.env, PYTHONPATH: await pythonPackages("moto[s3]>=5", "flask", "flask-cors") };
  const [folder, [port]] = [serverFolder(), await freePorts(1)];
  await startServer(["python3", "-m", "moto.server", "-H", "127.0.0.1", "-p", String(port)], { folder, port, env });
  return { port };
}
