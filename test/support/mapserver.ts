import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { requirePeer } from "./peers.js";
import { sharedPath } from "./shared-data.js";

export interface MapServerOptions {
  /** Offer only these CRSs, such as `["EPSG:4326"]`. Default: the demo's nine. */
  crs?: string[];
  /** `MaxWidth` and `MaxHeight`. Default 2048. */
  maxSize?: number;
  /** The URL that the capabilities give for each operation. Default: this server's own. */
  advertisedUrl?: string;
  /** Any other change to the text of the demo mapfile. */
  editMapfile?: (mapfile: string) => string;
}

export interface MapServer {
  /** Such as `http://127.0.0.1:41234/wms?map=DEMO&`. */
  url: string;
  /** The parameters of every request so far. */
  requests: URLSearchParams[];
  close(): Promise<void>;
}

/** Debian's MapServer on a loopback port, with CORS open, serving the demo mapfile of the shared samples. */
export async function startMapServer(options: MapServerOptions = {}): Promise<MapServer> {
  const program = requirePeer("mapserv");
  const demo = (name: string) => readFileSync(sharedPath("wms", "mapserver", name), "utf8");
  const [config, original] = [demo("mapserver.conf"), demo("demo.map")];
  const folder = mkdtempSync(join(tmpdir(), "mapserver-"));
  const requests: URLSearchParams[] = [];

  const server = createServer(async (request, response) => {
    const query = /\?(.*)/.exec(request.url ?? "")?.[1] ?? "";
    requests.push(new URLSearchParams(query));
    response.setHeader("Access-Control-Allow-Origin", "*");
    try {
      const { stdout } = await promisify(execFile)(program, {
        cwd: folder,
        env: { MAPSERVER_CONFIG_FILE: "mapserver.conf", REQUEST_METHOD: "GET", QUERY_STRING: query },
        encoding: "buffer",
        maxBuffer: 256 * 2 ** 20,
      });
      const headerEnd = stdout.indexOf("\r\n\r\n");
      for (const [, name, value] of stdout.toString("latin1", 0, headerEnd).matchAll(/^([\w-]+): *(.*)$/gm)) {
        if (name === "Status") response.statusCode = Number.parseInt(value!, 10);
        else response.setHeader(name!, value!);
      }
      response.end(stdout.subarray(headerEnd + 4));
    } catch (error) {
      response.writeHead(502, { "Content-Type": "text/plain" }).end(String(error));
    }
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/wms?map=DEMO&`;

  let mapfile = original.replace(/(?<="wms_onlineresource" ")[^"]*/, () => options.advertisedUrl ?? url);
  if (options.crs) mapfile = mapfile.replace(/(?<="wms_srs" ")[^"]*/, options.crs.join(" "));
  if (options.maxSize) mapfile = mapfile.replace(/MAXSIZE \d+/, `MAXSIZE ${options.maxSize}`);
  mapfile = options.editMapfile?.(mapfile) ?? mapfile;
  // MapServer also offers any layer in its own projection, if that has an EPSG code.
  if (options.crs && !options.crs.includes("EPSG:4326")) {
    mapfile = mapfile.replaceAll('"init=epsg:4326"', '"+proj=longlat +datum=WGS84"');
  }
  writeFileSync(join(folder, "demo.map"), mapfile);
  writeFileSync(join(folder, "mapserver.conf"), config);

  return {
    url,
    requests,
    async close() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
