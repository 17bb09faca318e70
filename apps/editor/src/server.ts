import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { Refusal } from '@ip/common';

export interface Served {
  /** With its closing slash. */
  readonly url: string;
  close(): Promise<void>;
}

interface Reply {
  readonly status: number;
  readonly body: string | Uint8Array;
  readonly type?: string;
}

const loopback = '127.0.0.1';
/** Any port, since a tunnel may bring a request from another. */
const ownHost = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;
/** No part can start with a dot, or hold an escape or a backslash, so none leaves the folder. */
const plainPath = /^(\/[\w@-][\w.@-]*)+$/;

const types: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

async function replyTo(request: IncomingMessage, folder: string): Promise<Reply> {
  // A page elsewhere can point a name of its own at this address.
  if (!ownHost.test(request.headers.host ?? '')) {
    return { status: 403, body: 'This server answers only as localhost.\n' };
  }
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    return { status: 405, body: 'This server only gives out files.\n' };
  }
  const path = request.url!.split('?')[0]!.replace(/\/$/, '/index.html');
  const notFound = { status: 404, body: 'There is no such page.\n' };
  if (!plainPath.test(path)) return notFound;
  return readFile(join(folder, path)).then(
    (body) => ({ status: 200, body, type: types[extname(path)] }),
    () => notFound,
  );
}

function refusalFor(error: NodeJS.ErrnoException, port: number): Error {
  const reasons: Record<string, string> = {
    EADDRINUSE: 'is taken',
    EACCES: 'needs rights that you lack',
  };
  const reason = reasons[error.code ?? ''];
  if (reason === undefined) return error;
  return new Refusal(`port ${port} ${reason}; choose another with --port, or 0 for any free one`);
}

/** Serves the files below `folder` to this machine alone. */
export async function serveFolder(
  folder: string,
  port: number,
  headers: Readonly<Record<string, string>> = {},
): Promise<Served> {
  const server = createServer((request, response) => {
    void replyTo(request, folder).then(({ status, body, type = 'text/plain; charset=utf-8' }) => {
      const fixed = { 'X-Content-Type-Options': 'nosniff', 'Cache-Control': 'no-cache' };
      response.writeHead(status, { ...fixed, ...headers, 'Content-Type': type }).end(body);
    });
  });
  await once(server.listen(port, loopback), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw refusalFor(error, port);
  });
  return {
    url: `http://${loopback}:${(server.address() as AddressInfo).port}/`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
