import { once } from "node:events";
import { createServer, request as httpRequest } from "node:http";
import { request as httpsRequest } from "node:https";
import { buffer } from "node:stream/consumers";
import { readTrack } from "@ediza/track";
import { expect, onTestFinished, vi } from "vitest";

export const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

/** Talks to a service with node:http, which unlike fetch sends exactly the headers it is given. */
export function clientOf(url, defaults = {}) {
  async function open(method, path, { json, body = json && JSON.stringify(json), headers, ...options } = {}) {
    const request = (url.startsWith("https") ? httpsRequest : httpRequest)(url, {
      ...defaults,
      ...options,
      method,
      path,
      headers: { ...(json && { "content-type": "application/json" }), ...defaults.headers, ...headers },
    });
    // A refusal may close the connection while the body is still being sent.
    request.on("error", () => {}).end(body);
    return (await once(request, "response"))[0];
  }

  async function send(method, path, options = {}) {
    const response = await open(method, path, options);
    const bytes = await buffer(response);
    const isJson = bytes.length > 0 && response.headers["content-type"]?.startsWith("application/json");
    const body = isJson ? JSON.parse(String(bytes)) : String(bytes);
    return { status: response.statusCode, headers: response.headers, bytes, body };
  }

  async function succeed(method, path, options = {}) {
    const reply = await send(method, path, options);
    expect(reply.status, JSON.stringify(reply.body).slice(0, 300)).toBeLessThan(300);
    return reply;
  }

  const call =
    (method) =>
    async (path, json = undefined) =>
      (await succeed(method, path, { json })).body;
  const download = async (query) => (await succeed("GET", `/api/export?${query}`)).bytes;
  return {
    url,
    send,
    get: call("GET"),
    post: call("POST"),
    patch: call("PATCH"),
    delete: call("DELETE"),
    download,
    upload: async (body, query = "") => (await succeed("POST", `/api/import?${query}`, { body })).body,
    exported: async (query = "") => readTrack(await download(`format=gpx&${query}`)),
    tracks: async () => (await call("GET")("/api/tracks")).tracks,
    /** `of(name)` lists the live events of that name so far. */
    async listen() {
      const response = await open("GET", "/api/events");
      let text = "";
      response.setEncoding("utf8").on("error", () => {});
      response.on("data", (chunk) => {
        text += chunk;
      });
      const of = (name) =>
        [...text.matchAll(/^event: (.*)\ndata: (.*)\n\n/gm)]
          .filter((match) => match[1] === name)
          .map((match) => JSON.parse(match[2]));
      await until(() => expect(of("settings")).toHaveLength(1));
      return { of, close: () => response.destroy() };
    },
  };
}

/** A stand-in for another server, on loopback. */
export async function mockServer(handler) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    handler(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  onTestFinished(close);
  const { port } = server.address();
  return { url: `http://127.0.0.1:${port}`, port, requests, close };
}
