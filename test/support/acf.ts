import { signedIn } from './admin.js';
import { scratchFile } from './site.js';
import { item, php } from './wxr.js';

/** A field as ACF's JSON has it. Its key follows from its name unless given. */
export const acfField = (type, name, more) => ({ key: `field_${name}`, label: name, name, type, ...more });

/** Such as `post_type == car & page != 3 | taxonomy == make`. */
export const rules = (text, subject = 'param') =>
  text.split(' | ').map((list) =>
    list.split(' & ').map((rule) => {
      const [name, operator, value = ''] = rule.split(' ');
      return { [subject]: subject === 'field' ? `field_${name}` : name, operator, value };
    }),
  );

export const acfGroup = (title, location, fields, more) => ({
  key: `group_${title.toLowerCase()}`,
  title,
  fields,
  location: rules(location),
  ...more,
});

export const jsonFile = (...items) =>
  scratchFile(JSON.stringify(items.length === 1 ? items[0] : items), 'acf.json');

/** A group as the posts that an export has of it, with ids from `first`. */
export function groupPosts({ key, title, fields, ...settings }, first = 900, more = {}) {
  let last = first;
  const posts = (list, parent, extra) =>
    list.flatMap(({ key: slug, label, name, sub_fields = [], layouts, ...own }, order) => {
      const id = ++last;
      const bare = layouts && { layouts: layouts.map(({ sub_fields: _, ...layout }) => layout) };
      const content = php({ ...own, ...bare, ...extra });
      return [
        ...posts(sub_fields, id),
        ...(layouts ?? []).flatMap((layout) => posts(layout.sub_fields, id, { parent_layout: layout.key })),
        item({ id, parent, order, slug, type: 'acf-field', title: label, excerpt: name, content }),
      ];
    });
  return [
    ...posts(fields, first),
    item({ id: first, type: 'acf-field-group', slug: key, title, content: php(settings), ...more }),
  ];
}

export async function exported(site) {
  site.exporter ??= await signedIn(site, 'administrator', 'exporter');
  return (await site.exporter.get('/admin/tools/export/download')).html;
}

/** The meta of each post in an export, by its id, as sorted lines. */
export function metaIn(xml) {
  const text = (piece) => piece.replace(/<!\[CDATA\[|\]\]>/g, '');
  const posts = xml
    .split('<item>')
    .slice(1)
    .map((one) => {
      const pairs = [
        ...one.matchAll(/<wp:meta_key>(.*?)<\/wp:meta_key>\s*<wp:meta_value>(.*?)<\/wp:meta_value>/gs),
      ];
      return [
        text(/<wp:post_id>(.*?)<\/wp:post_id>/.exec(one)[1]),
        pairs.map(([, key, value]) => `${text(key)} = ${text(value)}`).sort(),
      ];
    });
  return Object.fromEntries(posts);
}

/** Each note of a report with its examples, as lines. */
export const notesOf = ({ changed, leftOut }) =>
  [...changed, ...leftOut]
    .flatMap(({ reason, examples }) => examples.map((example) => `${reason}: ${example}`))
    .join('\n');
