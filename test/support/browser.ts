import AxeBuilder from '@axe-core/playwright';
import { serve } from '@hono/node-server';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, inject, onTestFinished } from 'vitest';
import { freePort } from './programs.js';
import { testSite } from './site.js';

const FLAGS =
  '--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync';

/** Declares a suite that is given a function which opens a page. The page reaches nothing but 127.0.0.1. */
export function inChromium(name, suite) {
  describe.skipIf(!inject('chromium'))(`${name} in Chromium`, () => {
    let browser;
    beforeAll(async () => {
      browser = await chromium.launch({ executablePath: inject('chromium'), args: FLAGS.split(' ') });
    });
    afterAll(() => browser?.close());
    suite(async (site, options) => {
      const context = await browser.newContext({ baseURL: site.origin, ...options });
      onTestFinished(() => context.close());
      context.setDefaultTimeout(20_000);
      await context.route(
        (url) => url.hostname !== '127.0.0.1',
        (route) => route.abort(),
      );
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
  const { violations } = await new AxeBuilder({ page }).analyze();
  return violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${page.url()} ${id} ${target}`));
}

export const overflows = (page) => page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
