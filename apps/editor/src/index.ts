/** @module @ip/editor */
import { fileURLToPath } from 'node:url';
import { serveFolder, type Served } from './server.js';

export { serveFolder, type Served } from './server.js';

/** The built editor: static files that work below any address. */
export const webRoot = fileURLToPath(new URL('../dist/web/', import.meta.url));

const policy = [
  "default-src 'self'",
  // The simulator and the fast models compile WebAssembly as they run.
  "script-src 'self' 'wasm-unsafe-eval'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** Serves the editor on loopback. Port 0 takes any free one. */
export function serveEditor(port: number): Promise<Served> {
  return serveFolder(webRoot, port, { 'Content-Security-Policy': policy });
}
