import { scratchFile } from './site.js';

export const OLD = 'https://old.example';

const cdata = (text) => `<![CDATA[${String(text).replaceAll(']]>', ']]]]><![CDATA[>')}]]>`;
const tags = (values) =>
  Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `<${name}>${cdata(value)}</${name}>`)
    .join('\n');
const metaTags = (name, meta = []) =>
  (Array.isArray(meta) ? meta : Object.entries(meta))
    .map(([key, value]) => `<${name}>${tags({ 'wp:meta_key': key, 'wp:meta_value': value })}</${name}>`)
    .join('\n');

function comment({
  id,
  parent = 0,
  approved = '1',
  content = `Comment ${id}`,
  date = '2020-05-06 10:00:00',
  ...rest
}) {
  const values = { id, parent, approved, content, date, date_gmt: date, author: 'Reader', ...rest };
  return `<wp:comment>${tags(Object.fromEntries(Object.entries(values).map(([key, value]) => [`wp:comment_${key}`, value])))}</wp:comment>`;
}

export function item({ id, type = 'post', slug = `${type}-${id}`, date = '2020-05-04 10:00:00', ...given }) {
  const {
    title = `${type} ${id}`,
    link = `${OLD}/${slug}/`,
    status = 'publish',
    utc = date,
    terms = [],
    comments = [],
  } = given;
  return `<item>
${tags({ title, link, 'dc:creator': given.author ?? 'ann', guid: `${OLD}/?p=${id}` })}
${tags({ 'content:encoded': given.content ?? '', 'excerpt:encoded': given.excerpt })}
${tags({ 'wp:post_id': id, 'wp:post_date': date, 'wp:post_date_gmt': utc, 'wp:post_name': slug, 'wp:status': status })}
${tags({ 'wp:post_parent': given.parent ?? 0, 'wp:menu_order': given.order, 'wp:post_type': type })}
${tags({ 'wp:post_password': given.password, 'wp:is_sticky': given.sticky, 'wp:attachment_url': given.url })}
${terms.map(([taxonomy, name]) => `<category domain="${taxonomy}" nicename="${name.toLowerCase()}">${cdata(name)}</category>`).join('')}
${metaTags('wp:postmeta', given.meta)}
${comments.map(comment).join('\n')}
</item>`;
}

export const image = (id, more) =>
  item({ id, type: 'attachment', status: 'inherit', url: `${OLD}/wp-content/uploads/${id}.jpg`, ...more });

export function menuItem(id, { post, term, url, parent = 0, ...more }) {
  const meta = {
    _menu_item_type: post ? 'post_type' : term ? 'taxonomy' : 'custom',
    _menu_item_object: term ? 'category' : 'page',
    _menu_item_object_id: post ?? term ?? id,
    _menu_item_menu_item_parent: parent,
    _menu_item_url: url ?? '',
  };
  return item({
    id,
    type: 'nav_menu_item',
    title: '',
    order: id,
    terms: [['nav_menu', 'Main']],
    meta,
    ...more,
  });
}

export function term({ id, taxonomy = 'category', slug, name = slug, parent, meta }) {
  const values = {
    'wp:term_id': id,
    'wp:term_taxonomy': taxonomy,
    'wp:term_slug': slug,
    'wp:term_name': name,
    'wp:term_parent': parent,
  };
  return `<wp:term>${tags(values)}${metaTags('wp:termmeta', meta)}</wp:term>`;
}

export const author = (id, login) =>
  `<wp:author>${tags({ 'wp:author_id': id, 'wp:author_login': login, 'wp:author_display_name': login.toUpperCase() })}</wp:author>`;

export function wxr(entries, { home = OLD } = {}) {
  return `<?xml version="1.0" encoding="UTF-8" ?>
<rss version="2.0" xmlns:excerpt="http://wordpress.org/export/1.2/excerpt/"
  xmlns:content="http://purl.org/rss/1.0/modules/content/" xmlns:dc="http://purl.org/dc/elements/1.1/"
  xmlns:wp="http://wordpress.org/export/1.2/">
<channel>
<title>Old site</title><link>${home}</link><language>en-GB</language>
<wp:wxr_version>1.2</wp:wxr_version><wp:base_blog_url>${home}</wp:base_blog_url>
${entries.join('\n')}
</channel>
</rss>
`;
}

export const wxrFile = (entries, options) => scratchFile(wxr(entries, options));

/** What PHP would write for this value. */
export { serialize as php } from '../../src/wordpress/php.js';
