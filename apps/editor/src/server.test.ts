import { mkdirSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { scratchFolder } from '@ip/testing';
import { expect, it, onTestFinished } from 'vitest';
import { serveFolder } from './server.js';

async function served() {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'web'));
  writeFileSync(join(folder, 'outside.txt'), 'outside');
  writeFileSync(join(folder, 'web', 'index.html'), 'home');
  const server = await serveFolder(join(folder, 'web'), 0);
  onTestFinished(server.close);
  // Unlike fetch, this sends the path and the Host header just as they are given.
  const status = (options) =>
    new Promise((resolve, reject) => {
      request(server.url, options, (reply) => resolve(reply.resume().statusCode))
        .on('error', reject)
        .end();
    });
  return { ...server, folder, status };
}

it('gives out files on loopback', async () => {
  const { url } = await served();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const reply = await fetch(`${url}?core=fir`);
  expect([await reply.text(), reply.headers.get('content-type')]).toEqual([
    'home',
    'text/html; charset=utf-8',
  ]);
});

it('gives out nothing from outside its folder', async () => {
  const { status, folder } = await served();
  const climbs = ['/../', '/%2e%2e/', '/..%2f', '/..\\', '/a/../../', `/${folder}/`, '/%00', '/%'];
  for (const climb of climbs)
    expect(await status({ path: `${climb}outside.txt` }), climb).toBe(404);
});

it('answers only to the names of this machine, and only to reads', async () => {
  const { status } = await served();
  expect(await status({ headers: { host: 'localhost:9000' } })).toBe(200);
  for (const host of ['other.invalid', 'localhost.other.invalid', '127.0.0.1.other.invalid:80']) {
    expect(await status({ headers: { host } })).toBe(403);
  }
  expect(await status({ method: 'POST' })).toBe(405);
});

it('refuses a port that is taken', async () => {
  const { url, folder } = await served();
  const { port } = new URL(url);
  await expect(serveFolder(folder, Number(port))).rejects.toThrow(`port ${port} is taken`);
});
