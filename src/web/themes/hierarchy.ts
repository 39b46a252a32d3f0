import { own } from '../../kernel/check.js';
import { defineFilter } from '../../kernel/hooks.js';
import { tracing } from '../../kernel/trace.js';
import type { Post } from '../../query/post.js';
import type { Route } from '../../query/route.js';
import { isFront } from '../routing/target.js';
import type { Web } from '../web.js';
import type { Template } from './theme.js';
import type { Page } from './view.js';

export const templatesFilter = defineFilter<readonly string[], [route: Route]>('templates');

function namesOf(route: Route, post: Post | undefined): string[] {
  const withEach = (name: string, ...endings: unknown[]): string[] => [
    ...endings.map((end) => `${name}-${end}`),
    name,
  ];
  switch (route.kind) {
    case 'single':
      if (route.type === 'page') return [...withEach('page', post?.slug, route.id), 'singular'];
      return [
        ...(route.type === 'attachment' ? ['attachment'] : []),
        ...withEach('single', `${route.type}-${post?.slug}`, route.type),
        'singular',
      ];
    case 'archive':
      return withEach('archive', route.type);
    case 'term': {
      const { taxonomy, slug, id } = route.term;
      const short = own({ category: 'category', post_tag: 'tag' }, taxonomy);
      return [
        ...(short ? withEach(short, slug, id) : withEach('taxonomy', `${taxonomy}-${slug}`, taxonomy)),
        'archive',
      ];
    }
    case 'author':
      return [...withEach('author', route.author.slug, route.author.id), 'archive'];
    case 'date':
      return ['date', 'archive'];
    case 'custom':
      return [...(route.template ? [route.template] : []), 'archive'];
    case 'notFound':
      return ['404'];
    default:
      return [route.kind];
  }
}

/** The most specific template that the theme or, failing that, a plugin has. */
export async function templateFor(web: Web, page: Page): Promise<Template> {
  const [{ theme }, { route, result }] = [web, page];
  const post = route.kind === 'single' ? result.posts[0] : undefined;
  // WordPress names a page template by its file.
  const chosen = post && own(theme.pageTemplates, post.template.replace(/^.*\/|\.php$/g, ''));
  const usual = [...(isFront(page) ? ['front-page'] : []), ...namesOf(route, post), 'index'];
  const tried = await web.hooks.apply(templatesFilter, usual, route);
  const named = (name: string): Template | undefined => own(theme.templates, name) ?? web.templates.get(name);
  const found = tried.find(named) ?? 'index';
  const isChosen = chosen && found !== 'front-page';
  Object.assign(tracing.get()?.templates ?? {}, { tried, used: isChosen ? post.template : found });
  return isChosen ? chosen.template : (named(found) as Template);
}
