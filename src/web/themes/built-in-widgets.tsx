import { field } from '../../fields/catalogue.js';
import type { Fields } from '../../fields/field.js';
import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import { visitor } from '../../users/roles.js';
import type { Widget, WidgetRenderer } from './sidebars.js';

const widget = <F extends Fields>(fields: F, render: WidgetRenderer<F>): Widget => ({
  fields,
  render: render as WidgetRenderer,
});

const links = (items: readonly { link: string; label: string }[]): Html =>
  items.length > 0 && (
    <ul>
      {items.map(({ link, label }) => (
        <li>
          <a href={link}>{label}</a>
        </li>
      ))}
    </ul>
  );

// A widget is shown by its name.
t.later('Recent posts');
t.later('Terms');

export const BUILT_IN_WIDGETS: Readonly<Record<string, Widget>> = {
  text: widget(
    { text: field.richText({ label: t.later('Text'), description: t.later('Shortcodes work here too.') }) },
    ({ text }, view) => text && view.text(text),
  ),
  'recent-posts': widget(
    {
      type: field.text({
        label: t.later('Type'),
        default: 'post',
        description: t.later('The name of a type.'),
      }),
      count: field.integer({ label: t.later('Count'), min: 1, max: 50, default: 5 }),
    },
    async ({ type, count }, { site }) => {
      const { posts } = await site.query(type, { limit: count, orderBy: { date: 'desc' }, as: visitor });
      return links(posts.map(({ link, title }) => ({ link, label: title })));
    },
  ),
  terms: widget(
    {
      taxonomy: field.text({
        label: t.later('Taxonomy'),
        default: 'category',
        description: t.later('The name of a taxonomy.'),
      }),
    },
    async ({ taxonomy }, { site }) => {
      const terms = site.taxonomies.get(taxonomy)?.public === false ? [] : await site.terms.list(taxonomy);
      return links(terms.filter(({ count }) => count > 0).map(({ link, name }) => ({ link, label: name })));
    },
  ),
};
