import { defineTheme } from 'quoin';
import { frame, layout } from './layout.js';
import { card } from './parts/card.js';
import { comments } from './parts/comments.js';
import { footer } from './parts/footer.js';
import { header } from './parts/header.js';
import { meta, terms } from './parts/meta.js';
import { neighbours, pagination } from './parts/navigation.js';
import { search } from './parts/search.js';
import { attachment } from './templates/attachment.js';
import { list } from './templates/list.js';
import { notFound } from './templates/not-found.js';
import { singular, wide } from './templates/singular.js';
import { t } from './translate.js';

/** The theme that a site has until it names another. Use it as a `parent` to change parts of it. */
export default defineTheme({
  name: 'default',
  languages: new URL('./languages/', import.meta.url),
  layout,
  frame,
  templates: { index: list, singular, attachment, 404: notFound },
  parts: { header, footer, card, meta, terms, comments, pagination, neighbours, search },
  pageTemplates: { 'full-width': { label: t.later('Full width'), template: wide } },
  styles: ['base', 'frame', 'lists', 'entry'].map((name) => new URL(`./styles/${name}.css`, import.meta.url)),
  menus: { primary: t.later('Header'), footer: t.later('Footer') },
  sidebars: { main: t.later('Beside posts'), footer: t.later('Above the footer') },
});
