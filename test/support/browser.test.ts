import { expect, test } from 'vitest';
import { accessibilityFaults, inChromium, servedSite } from './browser.js';

inChromium('a test’s page', (openPage) => {
  test('reaches no host but 127.0.0.1, and its faults are found, also in a frame', async () => {
    const site = await servedSite();
    const page = await openPage(site);
    await page.goto('/');
    const reaches = (host) =>
      page.evaluate(
        (url) => fetch(url, { mode: 'no-cors' }).then(Boolean, () => false),
        `${site.origin.replace('127.0.0.1', host)}/healthz`,
      );
    // All three lead to the test's own server.
    const hosts = ['127.0.0.1', 'localhost', '[::ffff:127.0.0.1]'];
    expect(await Promise.all(hosts.map(reaches))).toEqual([true, false, false]);

    await page.setContent(`<html lang="en"><title>A</title><main><h1>A</h1><button></button>
      <iframe title="B" srcdoc="<input>"></iframe></main>`);
    expect(await accessibilityFaults(page)).toEqual([
      `${site.origin}/ button-name button`,
      `${site.origin}/ label iframe,input`,
    ]);
  });
});
