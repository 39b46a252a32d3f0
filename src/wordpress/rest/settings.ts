import { z } from 'zod';
import { updateSettings } from '../../content/settings.js';
import { withoutUndefined } from '../../kernel/check.js';
import type { Settings } from '../../schema/settings.js';
import { idOrNone, integer, NO_ARGS, text } from './args.js';
import { WP_V2 } from './bases.js';
import { type Call, EDITING, endpoint, type Reply, type RestSite, type Route } from './call.js';
import { allow, blaming, invalidParam } from './errors.js';
import { defaultCategory } from './posts/input.js';
import { INTEGER, key, one, Shape, TEXT, URI } from './shape.js';
import { nameFromHtml, nameToHtml } from './text.js';
import { localeOf } from './users/show.js';

export const homeOf = ({ addresses }: RestSite): string => addresses.origin + addresses.base;

const shape = new Shape<RestSite>('settings', {
  title: key('embed', TEXT, ({ settings }) => nameToHtml(settings.title)),
  description: key('embed', TEXT, ({ settings }) => nameToHtml(settings.tagline)),
  url: key('embed', { ...URI, readOnly: true }, homeOf),
  timezone: key('embed', TEXT, ({ settings }) => settings.timeZone),
  language: key('embed', TEXT, localeOf),
  default_category: key(
    'embed',
    { ...INTEGER, readOnly: true },
    async (site) => (await defaultCategory(site)) ?? 0,
  ),
  posts_per_page: key('embed', INTEGER, ({ settings }) => settings.postsPerPage),
  show_on_front: key('embed', TEXT, ({ settings }) => (settings.frontPage ? 'page' : 'posts')),
  page_on_front: key('embed', INTEGER, ({ settings }) => settings.frontPage ?? 0),
  page_for_posts: key('embed', INTEGER, ({ settings }) => settings.postsPage ?? 0),
});

const args = z
  .object({
    title: text,
    description: text,
    timezone: text,
    language: text,
    posts_per_page: integer(),
    show_on_front: z.enum(['posts', 'page']),
    page_on_front: idOrNone,
    page_for_posts: idOrNone,
  })
  .partial();

const PARAMS = {
  title: ['title'],
  tagline: ['description'],
  timeZone: ['timezone'],
  language: ['language'],
  postsPerPage: ['posts_per_page'],
  frontPage: ['page_on_front'],
  postsPage: ['page_for_posts'],
} as const;

function patchOf(site: RestSite, params: z.output<typeof args>): Partial<Settings> {
  const { settings, fixed } = site;
  const { language, page_on_front: front, show_on_front: shown } = params;
  const page = (id: number | undefined): number | null | undefined => (id === 0 ? null : id);
  if (shown === 'page' && !(front ?? settings.frontPage))
    throw invalidParam('show_on_front', 'Give "page_on_front" too.');
  const wanted = withoutUndefined({
    title: nameFromHtml(params.title, settings.title),
    tagline: nameFromHtml(params.description, settings.tagline),
    // In WordPress these two are empty for UTC and American English.
    timeZone: params.timezone === '' ? 'UTC' : params.timezone,
    language:
      language === localeOf(site) ? undefined : language === '' ? 'en-US' : language?.replaceAll('_', '-'),
    postsPerPage: params.posts_per_page,
    // WordPress keeps a front page while it shows posts. Here, naming one is what shows it.
    frontPage: shown === 'posts' ? null : page(front),
    postsPage: page(params.page_for_posts),
  });
  const changed = (Object.keys(wanted) as (keyof typeof PARAMS)[]).filter(
    (name) => wanted[name] !== settings[name],
  );
  const held = changed.find((name) => name in fixed);
  if (held) throw invalidParam(PARAMS[held][0], 'The site’s config fixes it.');
  return Object.fromEntries(changed.map((name) => [name, wanted[name]]));
}

const permit = ({ actor }: Call): void =>
  allow(actor, actor.can('manage_options'), 'rest_forbidden', 'manage settings');
const show = async (call: Call): Promise<Reply> => one(await shape.present(call, [call.site]));

export const settingsRoute: Route = {
  namespace: WP_V2,
  path: '/settings',
  item: shape,
  endpoints: [
    endpoint({ methods: ['GET'], summary: 'Read the settings', args: NO_ARGS, permit, run: show }),
    endpoint({
      methods: EDITING,
      summary: 'Change settings',
      args,
      permit,
      async run(call, params) {
        const patch = patchOf(call.site, params);
        if (Object.keys(patch).length > 0) await updateSettings(call.site, patch).catch(blaming(PARAMS));
        return show(call);
      },
    }),
  ],
};
