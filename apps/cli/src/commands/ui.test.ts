import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, it, onTestFinished } from 'vitest';
import { bin, workbench } from '../cli.testing.js';

it("serves a core's editor, and refuses a port that is taken", async () => {
  const server = spawn(process.execPath, [bin, 'ui', 'fir', '--port', '0']);
  onTestFinished(() => void server.kill());
  const [printed] = await once(server.stdout, 'data');
  const [url, port] = /http:\/\/127\.0\.0\.1:(\d+)\/\?core=fir/.exec(printed);

  const reply = await fetch(url);
  expect(await reply.text()).toContain('page.js');
  expect(reply.headers.get('content-security-policy')).toContain("default-src 'self'");

  const { status, stderr } = workbench().ipcore(`ui --port ${port}`);
  expect([status, stderr]).toEqual([2, expect.stringContaining(`port ${port} is taken`)]);
});

it.each([
  ['ui fri', 'no core "fri"'],
  ['ui --port 70000', '65535'],
])('refuses %s', (line, message) => {
  const { status, stderr } = workbench().ipcore(line);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
