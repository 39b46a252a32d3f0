import type { Content } from '../../content/api.js';
import { category, page, post, tag } from '../../content/built-in.js';
import { type Html, raw } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import type { BlockRenderer } from './blocks.js';
import { embed } from './embed.js';

const textOr = (value: unknown, otherwise: string): string =>
  typeof value === 'string' && value ? value : otherwise;
const countOr = (value: unknown, otherwise: number): number =>
  Number.isInteger(value) ? Math.min(Math.max(value as number, 1), 100) : otherwise;

function linkList(name: string, links: readonly { link: string; text: string }[]): Html {
  return (
    <ul class={`wp-block-${name}`}>
      {links.map(({ link, text }) => (
        <li>
          <a href={link}>{text}</a>
        </li>
      ))}
    </ul>
  );
}

const embedBlock: BlockRenderer = ({ attributes, html }) => (
  <figure class="wp-block-embed">
    {embed(textOr(attributes.url, ''))}
    {raw(/<figcaption\b.*<\/figcaption>/s.exec(html)?.[0] ?? '')}
  </figure>
);

/** The common blocks that WordPress stores without markup of their own. */
export function builtInBlocks(site: Content): Record<string, BlockRenderer> {
  const termList =
    (name: string, usual: string): BlockRenderer =>
    async ({ attributes }) => {
      const taxonomy = site.taxonomies.get(textOr(attributes.taxonomy, usual));
      const terms = taxonomy?.public ? await site.terms.list(taxonomy, { hideEmpty: true, limit: 100 }) : [];
      return linkList(
        name,
        terms.map((term) => ({ link: term.link, text: term.name })),
      );
    };
  const oldEmbeds = [
    'youtube',
    'vimeo',
    'dailymotion',
    'spotify',
    'soundcloud',
    'twitter',
    'instagram',
    'facebook',
    'wordpress',
  ];

  return {
    'core/embed': embedBlock,
    ...Object.fromEntries(oldEmbeds.map((service) => [`core-embed/${service}`, embedBlock])),
    'core/categories': termList('categories', category.name),
    'core/tag-cloud': termList('tag-cloud', tag.name),
    async 'core/block'({ attributes: { ref } }, { render }) {
      const reused =
        site.types.has('wp_block') && Number.isInteger(ref) && (await site.get('wp_block', ref as number));
      return reused && reused.password === '' ? render(reused.content) : null;
    },
    async 'core/latest-posts'({ attributes }) {
      const { posts } = await site.query(post, { limit: countOr(attributes.postsToShow, 5) });
      return linkList(
        'latest-posts',
        posts.map(({ link, title }) => ({ link, text: title || t('Untitled') })),
      );
    },
    async 'core/page-list'() {
      const { posts } = await site.query(page, {
        where: { parent: null },
        orderBy: { order: 'asc', title: 'asc' },
        limit: 100,
      });
      return linkList(
        'page-list',
        posts.map(({ link, title }) => ({ link, text: title || t('Untitled') })),
      );
    },
    'core/search': ({ attributes }) => (
      <form class="wp-block-search" action={site.link('/')}>
        <input type="search" name="s" aria-label={textOr(attributes.label, t('Search'))} />
        <button type="submit">{textOr(attributes.buttonText, t('Search'))}</button>
      </form>
    ),
    'core/social-link': ({ attributes: { url, label, service } }) =>
      typeof url === 'string' && (
        <li class="wp-block-social-link">
          <a href={url}>{textOr(label, textOr(service, url))}</a>
        </li>
      ),
  };
}
