import { definePlugin } from 'quoin';
import { keepAlbums } from './albums.js';
import { addCache } from './cache.js';
import { addPhotosBox } from './photos-box.js';
import { settings } from './settings.js';
import { addShortcodes } from './shortcodes.js';
import { addTemplates } from './templates.js';
import { album, photo } from './types.js';
import { t } from './words.js';

export { album, photo, settings };

export default definePlugin({
  name: 'gallery',
  title: t.later('Gallery'),
  version: '1.0.0',
  description: t.later('Albums of photos, with a page for each and a lightbox.'),
  license: 'GPL-2.0-or-later',
  quoin: '>=0.1.0',
  languages: new URL('./languages/', import.meta.url),
  setup(site) {
    site.type(album);
    site.type(photo);
    keepAlbums(site);
    addPhotosBox(site);
    addTemplates(site);
    addShortcodes(site);
    site.settingsPage(settings, addCache(site));
    site.style('gallery', new URL('./gallery.css', import.meta.url));
    site.style('gallery-lightbox', new URL('./lightbox.css', import.meta.url));
    site.script('gallery-lightbox', new URL('./lightbox.browser.ts', import.meta.url));
    site.style('gallery-admin', new URL('./admin.css', import.meta.url));
    site.script('gallery-admin', new URL('./admin.browser.ts', import.meta.url));
  },
});
