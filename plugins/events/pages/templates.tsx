import { type Html, Image, type Site, type View } from 'quoin';
import { daysText } from '../dates/words.js';
import { feedLink } from '../ical/feed.js';
import { t } from '../t.js';
import { event, eventCategory } from '../types.js';
import { eventDetails, nextDates } from './details.js';
import { eventList } from './list.js';
import { monthCalendar } from './month.js';
import { facts, hoursOf, placeOf } from './parts.js';

const PER_PAGE = 20;

async function archive(site: Site, { route, request, link, frame, text }: View): Promise<Html> {
  const term = route.kind === 'term' ? route.term : undefined;
  const filter = { category: term && [term.slug], type: term && event.name };
  const views = { upcoming: t('Upcoming'), month: t('Month'), past: t('Past') };
  const view = (['month', 'past'] as const).find((one) => one === request.query.get('view')) ?? 'upcoming';
  const feed = feedLink(site, { category: term?.slug });
  return frame(
    <div class="events-archive">
      {term?.description && (await text(term.description))}
      <nav class="events events-tabs" aria-label={t('Views of the events')}>
        {Object.entries(views).map(([name, label]) => (
          <a
            href={link.replace(/\?.*/, '') + (name === 'upcoming' ? '' : `?view=${name}`)}
            aria-current={name === view ? 'page' : undefined}
          >
            {label}
          </a>
        ))}
      </nav>
      {view === 'month'
        ? await monthCalendar(site, { ...filter, parameter: 'month', isMain: true })
        : await eventList(site, {
            ...filter,
            range: view,
            layout: 'list',
            limit: PER_PAGE,
            pageParameter: 'events-page',
            isMain: true,
          })}
      <p class="events events-subscribe">
        <a href={site.url(feed).replace(/^https?:/, 'webcal:')}>{t('Subscribe in your calendar')}</a>
        <a href={feed}>{t('Download as iCalendar')}</a>
      </p>
    </div>,
  );
}

async function single(
  site: Site,
  { post, frame, content, fields, part, isLocked, paging }: View,
): Promise<Html> {
  site.use('events');
  const added = Object.entries(site.types.get(post.type)?.fields ?? {})
    .filter(([name, { options }]) => !Object.hasOwn(event.fields, name) && !options.hidden)
    .map(([name]) => name);
  const pages = Array.from({ length: paging.pages > 1 ? paging.pages : 0 }, (_, index) => index + 1);
  return frame(
    <article id={`post-${post.id}`} class="event-page">
      {!isLocked(post) && (await part('event-details', post))}
      {post.image && (
        <Image class="event-image" media={post.image} sizes="(max-width: 44rem) 100vw, 44rem" eager />
      )}
      {await content(post)}
      {await fields(post, added)}
      {pages.length > 0 && (
        <p class="events events-tabs">
          {pages.map((page) => (
            <a href={paging.link(page)} aria-current={page === paging.page ? 'page' : undefined}>
              {page}
            </a>
          ))}
        </p>
      )}
      <p class="events events-tabs event-terms">
        {post.terms[eventCategory.name]?.map((term) => (
          <a href={term.link}>{term.name}</a>
        ))}
        <a href={site.archiveLink(event)}>{t('All events')}</a>
      </p>
    </article>,
  );
}

/** A theme's own template or part of any of these names wins. */
export function addTemplates(site: Site): void {
  site.template('archive-event', (view) => archive(site, view));
  site.template(`taxonomy-${eventCategory.name}`, (view) => archive(site, view));
  site.template('single-event', (view) => single(site, view));
  site.template('parts/event-details', ({ post, isLocked }) => !isLocked(post) && eventDetails(site, post));
  // The line under an event's title in a theme's own lists, such as that of a search.
  site.template('parts/meta-event', async ({ post, isLocked }) => {
    const [next] = isLocked(post) ? [] : (await nextDates(site, post)).shown;
    site.use('events');
    return next && facts(daysText(next, site.settings), hoursOf(site, next), placeOf(next));
  });
}
