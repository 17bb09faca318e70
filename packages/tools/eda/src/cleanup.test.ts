import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from '@ip/testing';
import { build } from 'vite';
import { expect, it, onTestFinished } from 'vitest';
import { withScratchFolder } from './index.js';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

// Stands for make: it starts a child of its own, which holds a connection for as long as it lives.
const tool = `
  const child = "require('net').connect(process.env.TEST_PORT, '127.0.0.1')";
  require('child_process').spawn(process.execPath, ['-e', child]);`;

const user = `
  import { run } from ${JSON.stringify(here('programs.ts'))};
  import { withScratchFolder } from ${JSON.stringify(here('scratch.ts'))};
  process.on('message', () => process.exit(3));
  const node = { name: 'node', path: process.execPath };
  withScratchFolder((folder) => run(node, ['-e', ${JSON.stringify(tool)}], folder));`;

async function bundleUser() {
  const root = scratchFolder();
  writeFileSync(join(root, 'user.js'), user);
  await build({
    root,
    configFile: false,
    logLevel: 'silent',
    ssr: { noExternal: true, resolve: { conditions: ['@ip/source', 'node'] } },
    build: { ssr: 'user.js', rollupOptions: { output: { entryFileNames: 'user.mjs' } } },
  });
  return join(root, 'dist', 'user.mjs');
}

it.each(['SIGINT', 'SIGTERM', 'exit'] as const)('leaves nothing after %s', async (ending) => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const temporary = scratchFolder();
  const { port } = server.address() as { port: number };
  const child = spawn(process.execPath, [await bundleUser()], {
    env: { ...process.env, TMPDIR: temporary, TEST_PORT: String(port) },
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  });
  const [connection] = (await once(server, 'connection')) as [Socket];
  expect(readdirSync(temporary)).toHaveLength(1);

  if (ending === 'exit') child.send('stop');
  else child.kill(ending);
  const [status] = await Promise.all([once(child, 'exit'), once(connection.resume(), 'close')]);
  expect(status).toEqual(ending === 'exit' ? [3, null] : [null, ending]);
  expect(readdirSync(temporary)).toEqual([]);
});

it('removes a scratch folder when the work throws', async () => {
  let used = '';
  const work = withScratchFolder(async (folder) => {
    used = folder;
    writeFileSync(join(folder, 'data'), '');
    throw new Error('gave up');
  });
  await expect(work).rejects.toThrow('gave up');
  expect(existsSync(used)).toBe(false);
});
