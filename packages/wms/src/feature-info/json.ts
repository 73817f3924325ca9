import * as z from "zod/mini";
import { WmsError } from "../error.js";
import { excerpt } from "../reply/read-xml.js";
import { withoutUndefined } from "../without-undefined.js";
import type { Feature } from "./model.js";

function buildSchema() {
  const name = z.catch(z.optional(z.string()), undefined);
  // Passed through as it is: a record schema would drop a property called `__proto__`.
  const properties = z.custom<Record<string, unknown>>((value) => typeof value === "object");
  const feature = z.object({
    id: z.nullish(z.union([z.string(), z.number()])),
    layerName: name,
    properties: z.optional(properties),
    geometry: z.nullish(z.looseObject({ type: z.string() })),
  });
  return z.object({ name, features: z.array(feature) });
}

let schema: ReturnType<typeof buildSchema> | undefined;

function parseJson(text: string): {
  type?: unknown;
  features?: unknown;
  error?: unknown;
  exceptions?: unknown;
} {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new WmsError("invalid-reply", `The feature info is not valid JSON: ${(cause as Error).message}`, {
      cause,
    });
  }
}

/** GeoJSON features, or `undefined` for other JSON. */
export function readJsonFeatures(text: string): Feature[] | undefined {
  const json = parseJson(text);
  if (!json.features && (json.error || json.exceptions)) {
    const message = excerpt(JSON.stringify(json.error ?? json.exceptions));
    throw new WmsError("service-exception", `The server reports: ${message}`, { exceptions: [{ message }] });
  }
  if (json.type !== "Feature" && !json.features) return undefined;
  schema ??= buildSchema();
  const result = schema.safeParse(json.type === "Feature" ? { features: [json] } : json);
  if (!result.success) {
    const path = result.error.issues[0]?.path.join(".");
    throw new WmsError("invalid-reply", `The feature info is not GeoJSON: ${path} has the wrong type.`, {
      cause: result.error,
    });
  }
  return result.data.features.map(({ id, layerName, properties, geometry }) =>
    withoutUndefined({
      // GeoServer and QGIS name the layer only in the id, as `layer.key`.
      layer:
        layerName ?? result.data.name ?? (typeof id === "string" ? /^([^.]+)\./.exec(id)?.[1] : undefined),
      id: id?.toString() || undefined,
      properties: properties ?? {},
      geometry: geometry ?? undefined,
    }),
  );
}
