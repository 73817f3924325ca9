/** Counts the bands that kernels made from now on render on this thread. Workers have their own `WebAssembly`. */
export function countBandsRenderedHere() {
  const { instantiate } = WebAssembly;
  const counter = {
    bands: 0,
    restore() {
      WebAssembly.instantiate = instantiate;
    },
  };
  WebAssembly.instantiate = async (module, imports) => {
    const { exports } = await instantiate(module, imports);
    const renderBand = (header) => {
      counter.bands++;
      exports.renderBand(header);
    };
    return { exports: { renderBand } };
  };
  return counter;
}
