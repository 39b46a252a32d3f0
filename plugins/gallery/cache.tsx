import type { Html, Site } from 'quoin';
import { settings } from './settings.js';
import { album, photo } from './types.js';
import { t } from './words.js';

/** Has the page that is being rendered kept for no longer than a setting says. */
export function keepFor(site: Site, setting: 'albumMinutes' | 'photoMinutes'): void {
  const { now, holdsUntil } = site.moment();
  holdsUntil(new Date(now.getTime() + site.settingsOf(settings)[setting] * 60_000));
}

/** Applies the settings, and returns what renders the button that clears the cache. */
export function addCache(site: Site): () => Html {
  // In the head, so that it also holds for a theme's own templates.
  site.head(({ route }) => {
    const type = route.kind === 'single' || route.kind === 'archive' ? route.type : undefined;
    if (type === album.name) keepFor(site, 'albumMinutes');
    if (type === photo.name) keepFor(site, 'photoMinutes');
    return null;
  });

  const clear = site.endpoint('gallery.clear-cache', {
    needs: settings.needs,
    async run() {
      await site.clearCache();
      return { message: t('The cached pages are cleared.') };
    },
  });
  return () => (
    <div class="narrow card buttons spread" style="margin-top: 1.5rem">
      <p>{t('Have every page of the site made again at its next visit.')}</p>
      {clear.button(t('Clear cached pages'))}
    </div>
  );
}
