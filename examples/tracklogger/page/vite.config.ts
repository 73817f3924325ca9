import { defineConfig } from "vite";
import { offline } from "./plugins/offline.js";

export default defineConfig({
  base: "./",
  plugins: [offline()],
  build: {
    outDir: "../dist/page",
    emptyOutDir: true,
    license: { fileName: "licenses.txt" },
    // A font inlined as a data: URL would need a looser Content Security Policy.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1000,
  },
  server: {
    // For `vite page` beside a running service, which wants Host and Origin to agree.
    proxy: { "/api": { target: "http://127.0.0.1:5055", changeOrigin: false } },
  },
});
