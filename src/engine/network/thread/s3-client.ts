import type * as sdk from "@aws-sdk/client-s3";
import { loadDependency } from "../../installation.js";
import { hadoopSettings } from "../../io/remote/hadoop-site.js";
import type { Mount } from "../../io/remote/mounts.js";
import type { Link } from "../protocol.js";
import { requireRealPassword } from "../server-url.js";

export const awsSdk = (): typeof sdk => loadDependency("@aws-sdk/client-s3");

const clients = new Map<string, Promise<sdk.S3Client>>();

/** What Hadoop's settings say. The SDK finds the rest by its own chain. */
function configOf({ root, settings }: Mount): sdk.S3ClientConfig & { isAnonymous: boolean } {
  const [scheme, bucket] = root.split("://");
  const any = hadoopSettings(settings);
  const get = (key: string): string | undefined => any(`fs.s3a.bucket.${bucket}.${key}`) ?? any(`fs.s3a.${key}`);
  const accessKeyId = get("access.key") ?? any(`fs.${scheme}.awsAccessKeyId`);
  const secretAccessKey = get("secret.key") ?? any(`fs.${scheme}.awsSecretAccessKey`);
  if (!accessKeyId !== !secretAccessKey) throw new Error("fs.s3a.access.key and fs.s3a.secret.key must both be set");
  requireRealPassword(secretAccessKey);
  const address = get("endpoint");
  const protocol = get("connection.ssl.enabled") === "false" ? "http" : "https";
  return {
    endpoint: address && (address.includes("://") ? address : `${protocol}://${address}`),
    region: get("endpoint.region") ?? /s3[.-]([a-z]{2}-[a-z-]+-\d)\.amazonaws\./.exec(address ?? "")?.[1],
    forcePathStyle: get("path.style.access") === "true",
    credentials: accessKeyId
      ? { accessKeyId, secretAccessKey: secretAccessKey!, sessionToken: get("session.token") }
      : undefined,
    isAnonymous: /Anonymous/.test(get("aws.credentials.provider") ?? ""),
  };
}

async function newClient({ isAnonymous, ...config }: ReturnType<typeof configOf>, link: Link): Promise<sdk.S3Client> {
  const { S3Client } = awsSdk();
  // A bucket in another region redirects, so any region will do to start with.
  const region = config.region ?? (await new S3Client({}).config.region().catch(() => "us-east-1"));
  const unsigned: sdk.S3ClientConfig = {
    credentials: { accessKeyId: "", secretAccessKey: "" },
    signer: { sign: async (request) => request },
  };
  return new S3Client({
    ...config,
    ...(isAnonymous && unsigned),
    region,
    followRegionRedirects: true,
    // Retries are ours, because the SDK's do not cover a body that is cut short.
    maxAttempts: 1,
    // Other makers' stores refuse the checksums that the SDK would add by itself.
    requestChecksumCalculation: "WHEN_REQUIRED",
    responseChecksumValidation: "WHEN_REQUIRED",
    requestHandler: { connectionTimeout: link.timeout, socketTimeout: link.timeout },
  });
}

export function clientFor(mount: Mount, link: Link): Promise<sdk.S3Client> {
  const config = configOf(mount);
  const key = JSON.stringify([mount.root, config, link.timeout]);
  if (!clients.has(key)) clients.set(key, newClient(config, link));
  return clients.get(key)!;
}
