import { definePlugin } from 'quoin';
import { panel } from './panel.js';
import { t } from './translate.js';

/** Only administrators have it, since the values in SQL can be anyone's. */
const NEEDS = 'inspect_pages';

export default definePlugin({
  name: 'inspector',
  title: t.later('Inspector'),
  version: '1.0.0',
  description: t.later(
    'Shows administrators the template, hooks and SQL of each page of the site, with timings.',
  ),
  license: 'GPL-2.0-or-later',
  quoin: '>=0.1.0',
  languages: new URL('./languages/', import.meta.url),
  setup(site) {
    site.style('inspector', new URL('./inspector.css', import.meta.url));
    site.filter('page.trace', (isWanted, user) => isWanted || user.can(NEEDS));
    site.footer(({ trace, user }) => {
      // Another plugin may have asked for the trace of someone else.
      if (!trace || !user?.can(NEEDS)) return null;
      site.use('inspector');
      return site.inLanguageOf(user, () => panel(trace));
    });
  },
});
