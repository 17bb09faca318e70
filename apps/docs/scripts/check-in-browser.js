// Tries the built site in Chromium: every core's page must get as far as a passing simulation.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { coreIds } from '@ip/catalog';
import { serveFolder } from '@ip/editor';
import { chromium } from 'playwright-core';

const site = await serveFolder(fileURLToPath(new URL('../.site/html', import.meta.url)), 0);
const browser = await chromium.launch({
  executablePath: execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
  args: [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
  ],
});
try {
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
  page.setDefaultTimeout(120_000);
  const faults = [];
  page.on('pageerror', (error) => faults.push(String(error)));
  page.on(
    'console',
    (message) =>
      message.type() === 'error' && faults.push(`${message.text()} ${message.location().url}`),
  );
  page.on('request', (request) => request.url().startsWith(site.url) || faults.push(request.url()));

  for (const id of coreIds) {
    await page.goto(`${site.url}cores/${id}.html`);
    await page.locator('.headline').waitFor();
    await page.locator('.outcome[aria-busy=true]').waitFor({ state: 'detached' });
    await page.getByRole('tab', { name: 'Simulate' }).click();
    await page.getByRole('button', { name: 'Download VCD' }).waitFor();
    await page.locator('.notice.good, .notice.bad').first().waitFor();
    faults.push(...(await page.locator('.notice.bad').allTextContents()));
    assert.deepEqual(faults, [], `on the page of ${id}`);
  }

  // The router must replace the editor, and leave it its links and its keys.
  await page.goto(`${site.url}cores/fir.html`);
  await page.locator('.VPSidebar').getByRole('link', { name: 'fir-da', exact: true }).click();
  await page.locator('[data-figure=tables]').waitFor();
  await page.goto(`${site.url}cores/conv-encoder.html`);
  await page.getByRole('link', { name: 'ccsds-7/8' }).click();
  const rate = page.locator('[data-figure=rate]');
  await rate.getByText('7/8').waitFor();
  await page.getByLabel('puncture', { exact: true }).clear();
  await page.getByLabel('puncture', { exact: true }).pressSequentially('3/4');
  await rate.getByText('3/4').waitFor();

  await page.getByRole('link', { name: 'API', exact: true }).first().click();
  await page.getByRole('link', { name: '@ip/hdl' }).first().waitFor();
  assert.deepEqual(faults, []);
  console.log(`The pages of ${coreIds.length} cores work in Chromium.`);
} finally {
  await Promise.all([browser.close(), site.close()]);
}
