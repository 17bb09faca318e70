import { readFileSync } from 'node:fs';
import { runTool } from '@ip/testing';
import { chromium } from 'playwright-core';

const quietFlags = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export function launchChromium() {
  return chromium.launch({
    executablePath: runTool('which', ['chromium']).trim(),
    args: quietFlags,
  });
}

/** A new page. `faults` collects its errors, and any request of its to another origin. */
export async function openPage(browser, url, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1300, height: 900 }, ...options });
  // Only a hang should reach this, even on a busy machine.
  context.setDefaultTimeout(120_000);
  const faults = [];
  context.on('request', (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) faults.push(request.url());
  });
  context.on('weberror', (error) => faults.push(String(error.error())));
  context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  const page = await context.newPage();
  await page.goto(url);
  return { page, faults };
}

export function choose(page, label, name, content) {
  const file = { name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) };
  return page.getByLabel(label, { exact: true }).setInputFiles(file);
}

export async function downloaded(page, buttonName) {
  const started = page.waitForEvent('download');
  await page.getByRole('button', { name: buttonName }).click();
  return readFileSync(await (await started).path());
}
