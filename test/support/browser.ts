import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { serve } from '@hono/node-server';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, inject, onTestFinished } from 'vitest';
import { freePort } from './programs.js';
import { testSite } from './site.js';

const FLAGS =
  '--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync';
const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** Declares a suite that is given a function which opens a page. The page reaches nothing but 127.0.0.1. */
export function inChromium(name, suite) {
  describe.skipIf(!inject('chromium'))(`${name} in Chromium`, () => {
    // All other hosts are left to a proxy that hangs up. Playwright's own routing would turn the cache off.
    const proxy = createServer((socket) => socket.destroy());
    let browser;
    beforeAll(async () => {
      await once(proxy.listen(0, '127.0.0.1'), 'listening');
      const args = [
        ...FLAGS.split(' '),
        `--proxy-server=127.0.0.1:${proxy.address().port}`,
        '--proxy-bypass-list=<-loopback>;127.0.0.1',
      ];
      browser = await chromium.launch({ executablePath: inject('chromium'), args });
    });
    afterAll(async () => {
      await browser?.close();
      proxy.close();
    });
    suite(async (site, options) => {
      const context = await browser.newContext({ baseURL: site.origin, ...options });
      onTestFinished(() => context.close());
      context.setDefaultTimeout(20_000);
      return context.newPage();
    });
  });
}

/** A test site that listens on 127.0.0.1 until the test ends. */
export async function servedSite(config, options) {
  const port = await freePort();
  const origin = `http://127.0.0.1:${port}`;
  const site = await testSite(config, { url: origin, ...options });
  const server = serve({ fetch: site.fetch, port, hostname: '127.0.0.1', overrideGlobalObjects: false });
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return Object.assign(site, { origin });
}

/** What axe finds, as lines to read. */
export async function accessibilityFaults(page) {
  await page.waitForLoadState();
  for (const frame of page.frames()) {
    if (!(await frame.evaluate(() => 'axe' in window)))
      await frame.evaluate(`${AXE};axe.configure({ allowedOrigins: ['<unsafe_all_origins>'] })`);
  }
  return page.evaluate(async () => {
    const { violations } = await axe.run({ resultTypes: ['violations'] });
    return violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${location} ${id} ${target}`));
  });
}

export const overflows = (page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
