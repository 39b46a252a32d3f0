import { field } from '../../fields/catalogue.js';
import { defineFieldType, type FieldType } from '../../fields/define.js';
import { labelOf } from '../../fields/field-set.js';
import { type Options, select } from '../../fields/form/controls.js';
import { parseText } from '../../fields/kinds/text.js';
import { Image } from '../../fields/media.js';
import { own } from '../../kernel/check.js';
import { t } from '../../kernel/translate.js';
import { queryFirst, queryPosts } from '../../query/run.js';
import { visitor } from '../../users/roles.js';
import type { Web } from '../web.js';
import { displayOf } from './post-text.js';
import { type Shortcode, shortcode } from './shortcodes.js';

const ORDERS = {
  newest: { date: 'desc' },
  oldest: { date: 'asc' },
  title: { title: 'asc' },
  random: 'random',
} as const;

/** A name that is chosen from what the site has when the form is shown. */
const nameFrom = (options: () => Options, none?: string): FieldType<object, string> =>
  defineFieldType<object, string>('name', {}, () => ({
    parse: parseText,
    Input: (props) => select(props, options(), none),
  }));

const publicTypes = ({ schema }: Web): Options =>
  schema.typesWhere((type) => type.public).map(({ name, labels }) => ({ value: name, label: labels.plural }));

const publicFields = ({ schema }: Web): Options =>
  [...schema.types.values()].flatMap(({ fields, labels }) =>
    Object.entries(fields)
      .filter(([, { options }]) => options.public && !options.hidden)
      .map(([value, one]) => ({ value, label: `${labels.singular}: ${labelOf(value, one)}` })),
  );

const posts = (web: Web): Shortcode =>
  shortcode(
    {
      type: nameFrom(() => publicTypes(web))({ label: t.later('Type'), default: 'post' }),
      limit: field.integer({ label: t.later('Limit'), min: 1, max: 100, default: 5 }),
      order: field.choice(
        {
          newest: t.later('Newest'),
          oldest: t.later('Oldest'),
          title: t.later('Title'),
          random: t.later('Random'),
        },
        {
          label: t.later('Sort by'),
          description: t.later('Without one, the type’s own.'),
        },
      ),
      term: field.text({ label: t.later('Term'), description: t.later('A term’s slug, such as news.') }),
      images: field.boolean({ label: t.later('Show images') }),
    },
    async ({ type, limit, order, term, images }) => {
      const taxonomies = web.schema.type(type).taxonomies.filter((taxonomy) => taxonomy.public);
      const where = term ? { or: taxonomies.map(({ name }) => ({ [`terms.${name}`]: term })) } : undefined;
      const found = await queryPosts(web, {
        types: [type],
        where,
        limit,
        orderBy: order ? ORDERS[order] : undefined,
        as: visitor,
      });
      return (
        found.posts.length > 0 && (
          <ul class={images ? 'post-list with-images' : 'post-list'}>
            {found.posts.map(({ link, title, image, password }) => (
              <li>
                <a href={link}>
                  {images && image && !password && <Image media={image} alt="" sizes="14rem" />}
                  {title || link}
                </a>
              </li>
            ))}
          </ul>
        )
      );
    },
    { label: t.later('List of posts'), description: t.later('Links to the posts of any type.') },
  );

const fieldValue = (web: Web): Shortcode =>
  shortcode(
    {
      name: nameFrom(() => publicFields(web), '—')({ required: true, label: t.later('Field') }),
      id: field.integer({
        min: 1,
        label: t.later('Of the post'),
        description: t.later('The id of another post than this one.'),
      }),
    },
    async ({ name, id }, context) => {
      const types = [...web.schema.types.keys()];
      const post = id
        ? await queryFirst(web, { types, where: { id, hasPassword: false }, as: visitor })
        : context.post;
      const declared = post && name ? own(web.schema.type(post.type).fields, name) : undefined;
      return post && name && declared?.options.public
        ? declared.show(post.fields[name], await displayOf(web, post, [name]))
        : null;
    },
    { label: t.later('Field'), description: t.later('The value of one field.') },
  );

/** What lets an editor place a listing or a field, with no plugin. */
export const listingShortcodes = (web: Web): Record<string, Shortcode> => ({
  posts: posts(web),
  field: fieldValue(web),
});
