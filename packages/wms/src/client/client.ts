import { checkCapabilities } from "../capabilities/lookup.js";
import { checkLimits } from "../reply/read-xml.js";
import { checkObject, checkVersion } from "../request/checks.js";
import { checkOptionNames } from "../request/option-names.js";
import type { UrlInput } from "../types.js";
import { withDensity } from "../view/density.js";
import { tileView } from "../view/tiles.js";
import { parseAddress } from "./address.js";
import type { Connection } from "./connection.js";
import { getFeatureInfo } from "./get-feature-info.js";
import { getLegend } from "./get-legend.js";
import { getImage, getMap } from "./get-map.js";
import { negotiate } from "./negotiate.js";
import { createRouter } from "./router.js";
import { createTransport } from "./transport.js";
import type { CapabilitiesOptions, WmsClient, WmsClientOptions } from "./types.js";
import { shared, throwIfAborted } from "./waiting.js";

/**
 * A client for the WMS at `url`, which may be any of its URLs, such as a pasted GetMap request. Nothing is
 * fetched before the first call, and nothing stays open after the last.
 *
 * @example
 * const { layers } = await createWmsClient("https://example.org/wms").getCapabilities();
 */
export function createWmsClient(url: UrlInput, options: WmsClientOptions = {}): WmsClient {
  checkOptionNames(checkObject("options", options), [
    "fetch",
    "decodeImage",
    "auth",
    "version",
    "capabilities",
    "operationUrls",
    "axisOrders",
    "projections",
    "timeoutMs",
    "retries",
    "maxRetryDelayMs",
    "limits",
    "clock",
  ]);
  checkVersion(options.version);
  checkLimits(options.limits);
  const address = parseAddress(url, options.auth);
  const send = createTransport(address, options);
  const router = createRouter(address, send, options.operationUrls);
  const fetchCapabilities = shared((signal) => negotiate(address.url, send, options, signal));
  let capabilities = options.capabilities && checkCapabilities(options.capabilities);

  async function connect({ signal, refresh }: CapabilitiesOptions = {}): Promise<Connection> {
    throwIfAborted(signal);
    if (refresh || !capabilities) capabilities = await fetchCapabilities(signal);
    return { capabilities, router, options };
  }

  return {
    getCapabilities: async (call) => (await connect(call)).capabilities,
    getMap: async (request, call = {}) => getMap(await connect(call), request, call),
    async getTile(tile, request, call = {}) {
      const view = tileView(tile, checkObject("request", request));
      return getMap(await connect(call), { ...withDensity(request), ...view }, call, view.gutter);
    },
    getImage: async (request, call) =>
      getImage(await connect(call), checkObject("request", request), call?.signal),
    getFeatureInfo: async (request, call) => getFeatureInfo(await connect(call), request, call?.signal),
    getLegend: async (request, call) =>
      getLegend(await connect(call), checkObject("request", request), call?.signal),
  };
}
