import assert from "node:assert/strict";
import { type Box, centeredView, createWmsClient, parseCapabilities, parseWmsUrl } from "@ediza/wms";
import proj4 from "proj4";
import { race } from "./race.js";

const CAPABILITIES = `<WMS_Capabilities version="1.3.0"><Capability>
  <Layer><Name>a</Name><CRS>EPSG:4326</CRS></Layer></Capability></WMS_Capabilities>`;

/** Red rises eastward and green southward, so no area is flat and a misplaced pixel shows. */
function gradient(width: number, height: number): Uint8ClampedArray {
  const data = new Uint8ClampedArray(width * height * 4).fill(255);
  for (let index = 0; index < width * height; index++) {
    data[index * 4] = Math.abs(((index % width) % 510) - 255);
    data[index * 4 + 1] = Math.abs((Math.floor(index / width) % 510) - 255);
  }
  return data;
}

export async function benchWarp(): Promise<void> {
  const view = centeredView([10, 50], { zoom: 7, width: 1024, height: 768 });
  let source: { bbox: Box; width: number; height: number; data: Uint8ClampedArray };
  const client = createWmsClient("http://127.0.0.1/wms", {
    capabilities: parseCapabilities(CAPABILITIES),
    async fetch(url) {
      const { bbox, width, height } = parseWmsUrl(url).request;
      source ??= { bbox: bbox!, width: width!, height: height!, data: gradient(width!, height!) };
      return new Response(Uint8Array.of(0x89, 0x50, 0x4e, 0x47));
    },
    decodeImage: () => source,
  });
  const ours = () => client.getMap({ ...view, layers: ["a"] });

  const { forward } = proj4("EPSG:3857", "EPSG:4326");
  function everyPixel(): Uint8ClampedArray {
    const result = new Uint32Array(view.width * view.height);
    const pixels = new Uint32Array(source.data.buffer);
    const [west, south, east, north] = source.bbox;
    const step = (view.bbox[2] - view.bbox[0]) / view.width;
    for (let y = 0; y < view.height; y++) {
      for (let x = 0; x < view.width; x++) {
        const [longitude, latitude] = forward([
          view.bbox[0] + (x + 0.5) * step,
          view.bbox[3] - (y + 0.5) * step,
        ]);
        const column = Math.floor(((longitude! - west) / (east - west)) * source.width);
        const row = Math.floor(((north - latitude!) / (north - south)) * source.height);
        result[y * view.width + x] = pixels[row * source.width + column]!;
      }
    }
    return new Uint8ClampedArray(result.buffer);
  }

  const { data } = await ours();
  assert.ok(everyPixel().every((value, index) => Math.abs(value - data[index]!) <= 1));
  await race("1024 × 768 linear warp, beside nearest with proj4 on every pixel", ours, everyPixel, {
    rounds: 7,
  });
}
