// The settings in HADOOP_CONF_DIR, which those of the context overrule.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

const FILES = ["core-site.xml", "hdfs-site.xml"];
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
/** As in Hadoop, so that two settings that name each other end. */
const MAX_SUBSTITUTIONS = 20;

let known: { folder: string; settings: Map<string, string> } | undefined;

function textOf(element: string, xml: string): string | undefined {
  const text = new RegExp(`<${element}>(.*?)</${element}>`, "s").exec(xml)?.[1].trim();
  return text?.replace(/<!\[CDATA\[(.*?)\]\]>|&(\w+);/gs, (all, data, entity) => data ?? ENTITIES[entity] ?? all);
}

function readSite(folder: string): Map<string, string> {
  const paths = FILES.map((name) => join(folder, name)).filter((path) => existsSync(path));
  const xml = paths.map((path) => readFileSync(path, "utf8").replace(/<!--.*?-->/gs, "")).join("");
  const properties = xml.match(/<property>.*?<\/property>/gs) ?? [];
  return new Map(properties.map((property) => [textOf("name", property) ?? "", textOf("value", property) ?? ""]));
}

/** A way to look a key up. An empty value is none. */
export function hadoopSettings(own: Readonly<Record<string, string>>): (key: string) => string | undefined {
  const folder = process.env.HADOOP_CONF_DIR ?? "";
  if (known?.folder !== folder) known = { folder, settings: folder ? readSite(folder) : new Map() };
  const { settings } = known;
  const raw = (key: string): string | undefined =>
    key.startsWith("env.") ? process.env[key.slice(4)] : (own[key] ?? settings.get(key));
  return (key) => {
    let value = raw(key);
    for (let i = 0; i < MAX_SUBSTITUTIONS && value?.includes("${"); i++)
      value = value.replace(/\$\{([^}]+)\}/, (all, name) => raw(name) ?? all);
    return value?.trim() || undefined;
  };
}
