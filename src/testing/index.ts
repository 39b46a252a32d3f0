// `quoin/testing`: a throwaway site for the tests of a plugin, theme or config, under any test runner.

export { type Browser, type BrowserOptions, browserFor, type TestPage } from './browser.js';
export type { FormEntries, FormValue, FormValues, SubmitOptions, TestForm } from './form.js';
export { type TestClock, type TestSite, type TestSiteOptions, testSite } from './site.js';
