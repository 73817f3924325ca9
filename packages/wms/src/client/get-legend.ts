import { findLayer } from "../capabilities/lookup.js";
import { show, WmsError } from "../error.js";
import { checkImage } from "../reply/image.js";
import { mergeParams, splitUrl } from "../request/query.js";
import type { LegendRequest } from "../request/types.js";
import { getLegendGraphicUrl } from "../request/urls.js";
import { type Connection, chooseFormat } from "./connection.js";
import { versionOf } from "./negotiate.js";
import type { EncodedImage } from "./types.js";

export async function getLegend(
  connection: Connection,
  request: LegendRequest,
  signal?: AbortSignal,
): Promise<EncodedImage> {
  const { capabilities, router } = connection;
  const { layer, style, format, width, height, scale, params } = request;
  const styles = findLayer(capabilities, layer)?.styles ?? [];
  const legends = (style ? styles.find(({ name }) => name === style) : styles[0])?.legends ?? [];
  const ready = legends.find((legend) => !format || legend.format === format);
  const operation = capabilities.operations.getLegendGraphic;
  const tailored = [width, height, scale, params].some((option) => option !== undefined);

  if (ready && !(tailored && operation)) {
    // A link that is a request to the service moves with the service; one to a plain file does not.
    const reply = splitUrl(ready.url).query.has("REQUEST")
      ? await router.request(ready.url, (base) => mergeParams(base, base, ready.url), signal)
      : await router.download(ready.url, signal);
    return { bytes: reply.bytes, contentType: checkImage(reply, ready.format ?? "image/png") };
  }
  if (!operation) {
    throw new WmsError("unsupported-operation", `The server offers no legend for layer ${show(layer)}.`);
  }
  const wanted = {
    ...request,
    version: versionOf(capabilities),
    format: format ?? chooseFormat(operation, [/png/i, /^image/i]),
  };
  const reply = await router.request(operation.url, (base) => getLegendGraphicUrl(base, wanted), signal);
  return { bytes: reply.bytes, contentType: checkImage(reply, wanted.format ?? "image/png") };
}
