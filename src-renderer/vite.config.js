import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';

export default defineConfig({
  root: import.meta.dirname,
  base: './',
  plugins: [svelte()],
  logLevel: 'warn',
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    target: 'chrome114',
    // The content security policy allows no inline fonts.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    // Loaded from the disk, where a chunk's size hardly matters.
    chunkSizeWarningLimit: 2000,
  },
});
