/** A square around 10° E, 50° N, where the demo's four colours meet, in each of its CRSs. */
export const DEMO_BOXES = {
  "EPSG:4326": [5, 45, 15, 55],
  "CRS:84": [5, 45, 15, 55],
  "EPSG:4258": [5, 45, 15, 55],
  "EPSG:3857": square(1113195, 6446276),
  "EPSG:3035": square(4321000, 2987511),
  "EPSG:25832": square(571666, 5539110),
  "EPSG:31467": square(3571770, 5540887),
  "EPSG:2180": square(-144432, 273724),
  "EPSG:3006": square(141741, 5550619),
};

export function square(x, y, reach = 300_000) {
  return [x - reach, y - reach, x + reach, y + reach];
}

/** MapServer projects only vertices, so a side that should curve needs many of them. */
export function densify(mapfile) {
  return mapfile.replace(/POLYGON\(\((.*?)\)\)/g, (_, ring) => {
    const points = ring.split(",").map((point) => point.split(" ").map(Number));
    const dense = points.slice(1).flatMap(([x, y], index) => {
      const [fromX, fromY] = points[index];
      return Array.from(
        { length: 32 },
        (_, step) => `${fromX + ((x - fromX) * step) / 32} ${fromY + ((y - fromY) * step) / 32}`,
      );
    });
    return `POLYGON((${[...dense, dense[0]].join(",")}))`;
  });
}

/** Adds one layer, given the lines that set it apart. */
export function addLayer(mapfile, name, body) {
  return mapfile.replace(
    /END\s*$/,
    `LAYER NAME "${name}" STATUS ON PROJECTION "init=epsg:4326" END\n${body}\nEND\nEND\n`,
  );
}
