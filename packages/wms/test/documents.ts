export const link = (url) => `<OnlineResource xlink:href="${url.replaceAll("&", "&amp;")}"/>`;

const LAYER = `<Layer queryable="1"><Name>a</Name><Title>A</Title><CRS>EPSG:4326</CRS></Layer>`;

/** A capabilities document around `layers`. */
export function document(
  layers = LAYER,
  { version = "1.3.0", url = "https://example.org/wms?", service = "" } = {},
) {
  const root = version === "1.3.0" ? "WMS_Capabilities" : "WMT_MS_Capabilities";
  const operation = (name, ...formats) =>
    `<${name}>${formats.map((format) => `<Format>${format}</Format>`).join("")}
     <DCPType><HTTP><Get>${link(url)}</Get></HTTP></DCPType></${name}>`;
  return `<${root} version="${version}"><Service><Title>Test</Title>${service}</Service><Capability><Request>
    ${operation("GetMap", "image/jpeg", "image/png")}${operation("GetFeatureInfo", "text/html", "text/plain")}
  </Request>${layers}</Capability></${root}>`;
}

export const REPORT = `<?xml version="1.0"?><ServiceExceptionReport>
  <ServiceException code="LayerNotDefined">No such layer</ServiceException><ServiceException>Twice</ServiceException>
</ServiceExceptionReport>`;
