import { Buffer } from "node:buffer";
import { connect, createServer } from "node:net";
import { parentPort, workerData } from "node:worker_threads";

const { port, faults, made } = workerData;
const { cutEvery, cutUploadsEvery, cutAt, isUnavailable, silentAfter = Infinity, times = 1, redirects } = faults;
const passed = { down: 0, up: 0, all: 0 };

const takeFault = () => Atomics.load(made, 0) < times && Atomics.add(made, 0, 1) >= 0;

function serve(client) {
  client.on("error", () => {});
  if (passed.all >= silentAfter) return;
  const server = connect(port, "127.0.0.1").on("error", () => {});
  let losesReply = false;
  const cut = () => [client, server].forEach((socket) => socket.destroy());

  function pass(bytes, from, to, direction, limit = Infinity) {
    if ((passed[direction] += bytes.length) >= limit && takeFault()) {
      passed[direction] = 0;
      // Nothing may follow the half that is passed on, or the stream would be damaged and not cut.
      from.removeAllListeners("data");
      return to.write(bytes.subarray(0, bytes.length >> 1), cut);
    }
    if (!to.write(bytes)) from.pause();
  }

  client.on("data", (bytes) => {
    if (isUnavailable && /^[A-Z]+ \//.test(bytes.toString("latin1", 0, 10)) && takeFault())
      return client.end("HTTP/1.1 503 Service Unavailable\r\nContent-Length: 0\r\nConnection: close\r\n\r\n");
    if (client.writableEnded) return;
    losesReply ||= cutAt && bytes.includes(cutAt[0]) && takeFault();
    if (losesReply && cutAt[1] === "request") return cut();
    pass(bytes, client, server, "up", cutUploadsEvery);
  });
  server.on("data", (bytes) => {
    if (losesReply) return cut();
    if ((passed.all += bytes.length) >= silentAfter) return;
    const text = redirects && bytes.toString("latin1").replace(`:${redirects[0]}/`, `:${redirects[1]}/`);
    pass(text ? Buffer.from(text, "latin1") : bytes, server, client, "down", cutEvery);
  });
  client.on("drain", () => server.resume()).on("close", () => server.destroy());
  server.on("drain", () => client.resume()).on("close", () => passed.all >= silentAfter || client.end());
}

const proxy = createServer({ noDelay: true }, serve).listen(0, "127.0.0.1", () =>
  parentPort.postMessage(proxy.address().port),
);
