import ndarray from "ndarray";
import { refuse, WmsError } from "../error.js";
import { checkImage } from "../reply/image.js";
import type { MapRequest } from "../request/types.js";
import { getMapUrl } from "../request/urls.js";
import { unwrapView } from "../view/geometry.js";
import { planWarp } from "../warp/plan.js";
import { createRaster, crop, paste, type Raster, toRaster } from "../warp/raster.js";
import { resample } from "../warp/resample.js";
import {
  adapt,
  atLeastTwoPixels,
  type Connection,
  explain,
  findReprojection,
  splitForServer,
} from "./connection.js";
import type { DecodeImage, EncodedImage, MapImage, RenderOptions } from "./types.js";
import { forEachLimited } from "./waiting.js";

const PARALLEL_REQUESTS = 4;

export async function getImage(
  connection: Connection,
  given: MapRequest,
  signal?: AbortSignal,
): Promise<EncodedImage> {
  const request = adapt(connection, given);
  const { url } = connection.capabilities.operations.getMap ?? {};
  try {
    const reply = await connection.router.request(url, (base) => getMapUrl(base, request), signal);
    return { bytes: reply.bytes, contentType: checkImage(reply, request.format ?? "image/png") };
  } catch (error) {
    throw explain(error, connection, request);
  }
}

async function decode({ bytes, contentType }: EncodedImage, request: MapRequest, decoder: DecodeImage) {
  let raster: Raster;
  try {
    raster = toRaster(await decoder(bytes, contentType));
  } catch (cause) {
    if (cause instanceof WmsError) throw cause;
    throw new WmsError("invalid-reply", `The server's ${contentType} cannot be decoded: ${String(cause)}`, {
      cause,
    });
  }
  if (raster.width === request.width && raster.height === request.height) return raster;
  throw new WmsError(
    "invalid-reply",
    `The server sent ${raster.width} × ${raster.height} pixels in place of ${request.width} × ${request.height}. If it has a limit that it does not state, set limits.maxWidth and limits.maxHeight.`,
  );
}

function toMapImage(raster: Raster, sourceCrs: string, warped: boolean): MapImage {
  let image: MapImage["image"] | undefined;
  const get = () => (image ??= ndarray(raster.data, [raster.height, raster.width, 4]));
  // Not enumerable, so that the result can be spread and posted to a worker.
  return Object.defineProperty({ ...raster, sourceCrs, warped }, "image", { get }) as MapImage;
}

/** `gutter` pixels are cropped from every side. */
export async function getMap(
  connection: Connection,
  given: MapRequest,
  options: RenderOptions,
  gutter = 0,
): Promise<MapImage> {
  const {
    signal,
    onProgress,
    interpolation = "linear",
    decodeImage = connection.options.decodeImage,
  } = options;
  if (!decodeImage) refuse("decodeImage", decodeImage, "a function from image bytes to pixels");
  if (interpolation !== "linear" && interpolation !== "nearest") {
    refuse("interpolation", interpolation, '"linear" or "nearest"');
  }
  const view = unwrapView(given);
  const { maxPixels = 2 ** 26 } = connection.options.limits ?? {};
  if (view.width * view.height > maxPixels) {
    throw new WmsError(
      "limit-exceeded",
      `${view.width} × ${view.height} is over limits.maxPixels (${maxPixels}).`,
    );
  }

  const reprojection = await findReprojection(connection, { ...given, ...view });
  // The caller's axis order is that of the view's CRS, not of the one fetched in its place.
  const request = reprojection ? { ...given, axisOrder: undefined } : given;
  const pieces = reprojection ? planWarp(view, reprojection) : [];
  const result = createRaster(view.width, view.height);
  const sources = pieces.map(({ source }) => ({
    view: source,
    raster: createRaster(source.width, source.height),
  }));
  const jobs = (reprojection ? sources : [{ view, raster: result }]).flatMap(({ view: whole, raster }) =>
    splitForServer(connection, request, whole).map((part) => ({ part, raster })),
  );

  let done = 0;
  await forEachLimited(jobs, PARALLEL_REQUESTS, signal, async ({ part, raster }, partSignal) => {
    const partRequest = { ...request, ...atLeastTwoPixels(part) };
    const pixels = await decode(
      await getImage(connection, partRequest, partSignal),
      partRequest,
      decodeImage,
    );
    paste(raster, crop(pixels, 0, part.width, part.height), part.left, part.top);
    if (!partSignal.aborted) onProgress?.({ done: ++done, total: jobs.length });
  });
  for (const [index, piece] of pieces.entries())
    resample(result, sources[index]!.raster, piece, interpolation);

  const cropped = crop(result, gutter, view.width - 2 * gutter, view.height - 2 * gutter);
  return toMapImage(
    cropped,
    reprojection?.sourceCrs ?? adapt(connection, given).crs,
    reprojection !== undefined,
  );
}
