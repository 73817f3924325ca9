export interface Feature {
  /** The layer or feature type, where the reply names it. */
  layer?: string;
  id?: string;
  /** JSON keeps its types. XML and text give strings, so `007` stays `"007"`. */
  properties: Record<string, unknown>;
  /** From JSON replies only: GeoJSON, in whatever CRS the server used. */
  geometry?: { type: string; coordinates?: unknown };
}

export interface FeatureInfo {
  /** What the reply turned out to be. For `html` and `unknown`, `features` is empty and `text` is all there is. */
  format: "json" | "xml" | "text" | "html" | "unknown";
  features: Feature[];
  /** The whole reply. It is the server's text: never put it in a page as markup. */
  text: string;
}
