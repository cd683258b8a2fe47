import { defineConfig } from "vite";

export default defineConfig({
  base: "./",
  build: {
    outDir: "../../target/packages/playground",
    emptyOutDir: true,
    assetsInlineLimit: 0,
    // The first with `light-dark()`, on which the switch of themes rests.
    target: ["chrome123", "firefox120", "safari17.5"],
  },
  worker: { format: "es" },
  server: { fs: { allow: ["../.."] } },
});
