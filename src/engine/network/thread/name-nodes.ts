// Where a NameNode answers HTTP. An hdfs:// URL has only the port of Hadoop's own protocol.
import { hadoopSettings } from "../../io/remote/hadoop-site.js";
import type { Mount } from "../../io/remote/mounts.js";

const [HTTP_PORT, HTTPS_PORT] = [9870, 9871];
const KEY = "dfs.namenode.http-address";

/** A name service has several, of which one is active. */
export function nameNodeUrls({ root, settings }: Mount): string[] {
  const { protocol, hostname, port } = new URL(root);
  const get = hadoopSettings(settings);
  const nodes = get(`dfs.ha.namenodes.${hostname}`)?.split(",") ?? [];
  const ofService = [`${KEY}.${hostname}`, ...nodes.map((node) => `${KEY}.${hostname}.${node.trim()}`)];
  const named = ofService.flatMap((key) => get(key) ?? []);
  if (protocol === "swebhdfs:") return [`https://${hostname}:${port || HTTPS_PORT}`];
  if (protocol === "webhdfs:" && port) return [`http://${hostname}:${port}`];
  return (named.length > 0 ? named : [get(KEY) ?? `${hostname}:${HTTP_PORT}`]).map(
    // 0.0.0.0 is where the server listens, and no address for a client.
    (address) => `http://${address.replace(/^http:\/\/|\/$/g, "").replace(/^0\.0\.0\.0(?=:)/, hostname)}`,
  );
}
