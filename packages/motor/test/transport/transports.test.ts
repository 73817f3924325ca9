import { once } from "node:events";
import { createServer } from "node:net";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { openWebSerial } from "../../src/browser/index.js";
import { createTransportPair } from "../../src/index.js";
import { openTcp } from "../../src/node/index.js";

const EVERY_BYTE = Uint8Array.from({ length: 256 }, (_, i) => i);

function listenTo(transport) {
  const heard = { bytes: [], closes: [] };
  transport.on("data", (bytes) => heard.bytes.push(...bytes));
  transport.on("close", (cause) => heard.closes.push(cause));
  return heard;
}

const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 5 });

test("a pair in memory carries a copy of the bytes, and a close", async () => {
  const [near, far] = createTransportPair();
  const heard = listenTo(far);
  const bytes = Uint8Array.of(1, 2);
  const writing = near.write(bytes);
  bytes.fill(0);
  await writing;
  await near.close();
  expect(heard).toEqual({ bytes: [1, 2], closes: [undefined] });
});

describe("TCP", () => {
  async function bridge(onSocket) {
    const server = createServer(onSocket).listen(0, "127.0.0.1");
    await once(server, "listening");
    onTestFinished(() => void server.close());
    return { server, address: { host: "127.0.0.1", port: server.address().port } };
  }

  test("carries every byte value, and keeps what came before anyone listened", async () => {
    const { address } = await bridge((socket) => {
      socket.write(Uint8Array.of(7));
      socket.pipe(socket);
    });
    const transport = await openTcp(address);
    await transport.write(EVERY_BYTE);
    const heard = listenTo(transport);
    await eventually(() => expect(heard.bytes).toEqual([7, ...EVERY_BYTE]));
    await transport.close();
    expect(heard.closes).toEqual([]);
  });

  test("sends the last bytes before it closes", async () => {
    const received = [];
    const { address } = await bridge((socket) => socket.on("data", (bytes) => received.push(...bytes)));
    const transport = await openTcp(address);
    void transport.write(Uint8Array.of(0xe0));
    await transport.close();
    await eventually(() => expect(received).toEqual([0xe0]));
  });

  test("reports a bridge that goes away, once, and then refuses to write", async () => {
    const { address } = await bridge((socket) => socket.end());
    const transport = await openTcp(address);
    const heard = listenTo(transport);
    await eventually(() => expect(heard.closes).toHaveLength(1));
    await expect(transport.write(EVERY_BYTE)).rejects.toThrow(/closed/);
    await transport.close();
    expect(heard.closes).toHaveLength(1);
  });

  test("names a bridge that is off, and heeds a signal", async () => {
    const { server, address } = await bridge();
    await expect(openTcp(address, { signal: AbortSignal.abort("enough") })).rejects.toBe("enough");
    await once(server.close(), "close");
    await expect(openTcp(address)).rejects.toMatchObject({
      code: "open-failed",
      message: expect.stringContaining("ECONNREFUSED"),
    });
  });
});

describe("Web Serial", () => {
  /** Follows the specification: an error ends one stream, and only a fatal one leaves the port without. */
  function createPort() {
    let source;
    const stream = () =>
      new ReadableStream({
        start(controller) {
          source = controller;
        },
      });
    const port = {
      closed: false,
      async open() {
        port.readable = stream();
        port.writable = new WritableStream({ write: (bytes) => source.enqueue(bytes) });
      },
      async close() {
        if (port.readable?.locked || port.writable.locked) throw new TypeError("A stream is locked.");
        port.closed = true;
      },
      fail(name) {
        source.error(new DOMException(name, name));
        port.readable = name === "NetworkError" ? null : stream();
      },
    };
    return port;
  }

  test("reads on after a framing error, and releases the port on close", async () => {
    const port = createPort();
    const transport = await openWebSerial(port, { baudRate: 9600 });
    const heard = listenTo(transport);
    port.fail("FramingError");
    await transport.write(EVERY_BYTE);
    await eventually(() => expect(heard.bytes).toEqual([...EVERY_BYTE]));
    await transport.close();
    expect([port.closed, heard.closes]).toEqual([true, []]);
  });

  test("reports a pulled cable", async () => {
    const port = createPort();
    const heard = listenTo(await openWebSerial(port, { baudRate: 9600 }));
    port.fail("NetworkError");
    await eventually(() => expect(heard.closes).toMatchObject([{ name: "NetworkError" }]));
  });

  test("names a port that is in use", async () => {
    const port = { ...createPort(), open: () => Promise.reject(new Error("Failed to open serial port.")) };
    await expect(openWebSerial(port, { baudRate: 9600 })).rejects.toMatchObject({ code: "open-failed" });
  });

  test("closes a port that opens after its timeout", async () => {
    const port = createPort();
    const { open } = port;
    let finishOpening;
    port.open = () =>
      new Promise((resolve) => {
        finishOpening = resolve;
      }).then(open);
    await expect(openWebSerial(port, { baudRate: 9600, timeoutMs: 1 })).rejects.toMatchObject({
      code: "timeout",
    });
    finishOpening();
    await eventually(() => expect(port.closed).toBe(true));
  });
});
