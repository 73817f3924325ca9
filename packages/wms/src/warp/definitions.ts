// Parameters from the EPSG Dataset, © IOGP. A datum shift here is a Helmert transform, good to a few metres.
const GRS80 = "+ellps=GRS80 +towgs84=0,0,0";
const DHDN = "+ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7";
const SWISS =
  "+proj=somerc +lat_0=46.9524055555556 +lon_0=7.43958333333333 +k_0=1 +ellps=bessel +towgs84=674.374,15.056,405.346";

/** PROJ strings for the grids that public map servers most often use, beyond those that proj4 has. */
export function builtInDefinition(crs: string): string | undefined {
  const code = Number(/^EPSG:(\d+)$/.exec(crs)?.[1]);
  if (code >= 25828 && code <= 25837) return `+proj=utm +zone=${code - 25800} ${GRS80}`;
  if (code >= 26901 && code <= 26923) return `+proj=utm +zone=${code - 26900} ${GRS80}`;
  if (code >= 31466 && code <= 31469) {
    const zone = code - 31464;
    return `+proj=tmerc +lon_0=${3 * zone} +k=1 +x_0=${zone}500000 ${DHDN}`;
  }
  const definitions: Record<number, string> = {
    2056: `${SWISS} +x_0=2600000 +y_0=1200000`,
    2154: `+proj=lcc +lat_0=46.5 +lon_0=3 +lat_1=49 +lat_2=44 +x_0=700000 +y_0=6600000 ${GRS80}`,
    2180: `+proj=tmerc +lon_0=19 +k=0.9993 +x_0=500000 +y_0=-5300000 ${GRS80}`,
    2193: `+proj=tmerc +lon_0=173 +k=0.9996 +x_0=1600000 +y_0=10000000 ${GRS80}`,
    3006: `+proj=utm +zone=33 ${GRS80}`,
    3031: "+proj=stere +lat_0=-90 +lat_ts=-71 +lon_0=0 +x_0=0 +y_0=0 +datum=WGS84",
    3034: `+proj=lcc +lat_0=52 +lon_0=10 +lat_1=35 +lat_2=65 +x_0=4000000 +y_0=2800000 ${GRS80}`,
    3035: `+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 ${GRS80}`,
    3067: `+proj=utm +zone=35 ${GRS80}`,
    3395: "+proj=merc +lon_0=0 +k=1 +x_0=0 +y_0=0 +datum=WGS84",
    3413: "+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-45 +x_0=0 +y_0=0 +datum=WGS84",
    4258: `+proj=longlat ${GRS80}`,
    4283: `+proj=longlat ${GRS80}`,
    21781: `${SWISS} +x_0=600000 +y_0=200000`,
    27700:
      "+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 +ellps=airy +towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489",
    28992:
      "+proj=sterea +lat_0=52.1561605555556 +lon_0=5.38763888888889 +k=0.9999079 +x_0=155000 +y_0=463000 +ellps=bessel +towgs84=565.4171,50.3319,465.5524,-0.398957,0.343988,-1.8774,4.0725",
  };
  return definitions[code];
}
