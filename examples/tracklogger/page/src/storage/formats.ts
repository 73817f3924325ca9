import * as z from "zod/mini";

// zod would otherwise probe for eval, which the page's Content Security Policy reports as a violation.
z.config({ jitless: true });

const latitude = z.number().check(z.gte(-90), z.lte(90));

const overlay = z.object({
  id: z.string(),
  /** The WMS server. */
  url: z.string(),
  layer: z.string(),
  title: z.string(),
  style: z.optional(z.string()),
  opacity: z.number().check(z.gte(0), z.lte(1)),
  visible: z.boolean(),
  /** Chosen values by lower-case name, `time` among them. The rest are the server's defaults. */
  dimensions: z.record(z.string(), z.string()),
});

export type Overlay = z.infer<typeof overlay>;

/** What the page keeps in localStorage. Each is a key of its own, so that one tab's pan cannot undo another's layer. */
export const formats = {
  display: z.object({ night: z.boolean(), imperial: z.boolean() }),
  view: z.nullable(z.object({ latitude, longitude: z.number(), zoom: z.number(), follow: z.boolean() })),
  base: z.enum(["offline", "street", "satellite"]),
  /** The top layer first. */
  overlays: z.array(overlay),
  recorder: z.object({ device: z.string(), recording: z.boolean() }),
  token: z.nullable(z.string()),
  /** A copy of the service's places, for when it is out of reach. */
  places: z.array(
    z.object({
      id: z.number(),
      name: z.string(),
      latitude,
      longitude: z.number(),
      radius: z.nullable(z.number()),
      description: z.optional(z.string()),
      altitude: z.optional(z.number()),
    }),
  ),
  /** The ids of the places that this browser has arrived at and not yet left. */
  entered: z.array(z.number()),
  /** The track that was opened last, as encoded polylines, for when the service is out of reach. */
  track: z.nullable(z.object({ id: z.number(), lines: z.array(z.string()) })),
};
