import { type Html, Image, type Site } from 'quoin';
import { dayOf } from '../dates/days.js';
import { daysText, dayText, isSeveralDays } from '../dates/words.js';
import type { OccurrenceQuery } from '../occurrences/find.js';
import { findOccurrences, type Occurrence } from '../occurrences/load.js';
import { t } from '../t.js';
import { badge, facts, hoursOf, placeOf, registerButton } from './parts.js';

export const LAYOUTS = {
  list: t.later('A list by day'),
  grid: t.later('A grid of cards'),
  featured: t.later('Large images'),
  compact: t.later('Compact'),
};

export interface ListOptions extends OccurrenceQuery {
  readonly layout: keyof typeof LAYOUTS;
  readonly limit: number;
  /** The parameter that holds the page's number. Without it there are no links to further pages. */
  readonly pageParameter?: string | undefined;
  /** Set for the list that a page is about, whose headings come right under the page's own. */
  readonly isMain?: boolean;
}

const MOST_PAGES = 1_000_000;

const titleLink = ({ post, title }: Occurrence): Html => <a href={post.link}>{title}</a>;
const daysOf = (site: Site, one: Occurrence): Html => (
  <time datetime={one.start}>{daysText(one, site.settings)}</time>
);

function byDay(site: Site, all: readonly Occurrence[], isMain: boolean): Html {
  const days: Occurrence[][] = [];
  for (const one of all) {
    const last = days.at(-1);
    if (last?.[0] && dayOf(last[0].start) === dayOf(one.start)) last.push(one);
    else days.push([one]);
  }
  const Heading = isMain ? 'h2' : 'h3';
  const isFirst = (one: Occurrence): boolean => all.find(({ post }) => post.id === one.post.id) === one;
  return days.map((day) => {
    const date = dayOf(day[0]?.start ?? '');
    return (
      <div class="events-day">
        {badge(date, site.settings)}
        <Heading>
          <time datetime={date}>{dayText(date, site.settings)}</time>
        </Heading>
        {day.map((one) => (
          <article class="event-item" id={isMain && isFirst(one) ? `post-${one.post.id}` : undefined}>
            <div>
              <p class="event-title">{titleLink(one)}</p>
              {facts(isSeveralDays(one) && daysOf(site, one), hoursOf(site, one), placeOf(one))}
            </div>
            {one.post.image && <Image media={one.post.image} alt="" sizes="7rem" />}
          </article>
        ))}
      </div>
    );
  });
}

async function card(site: Site, one: Occurrence, isFeatured: boolean): Promise<Html> {
  const { image } = one.post;
  const excerpt = isFeatured && (await site.excerpt(one.post, 40));
  return (
    <article class="event-card">
      {image && (
        <Image
          media={image}
          alt=""
          sizes={isFeatured ? '(max-width: 44rem) 100vw, 44rem' : '(max-width: 30rem) 100vw, 22rem'}
        />
      )}
      <div>
        {badge(one.start, site.settings)}
        <h3 class="event-title">{titleLink(one)}</h3>
        {isFeatured
          ? facts(daysOf(site, one), hoursOf(site, one), placeOf(one))
          : [facts(daysOf(site, one)), facts(hoursOf(site, one), placeOf(one))]}
        {excerpt && <p class="event-excerpt">{excerpt}</p>}
        {isFeatured && registerButton(site, one)}
      </div>
    </article>
  );
}

const line = (site: Site, one: Occurrence): Html => (
  <div class="event-line">
    {badge(one.start, site.settings)}
    <div>
      <p class="event-title">{titleLink(one)}</p>
      {facts(daysOf(site, one), hoursOf(site, one))}
    </div>
  </div>
);

async function laidOut(
  site: Site,
  all: readonly Occurrence[],
  { layout, isMain = false }: ListOptions,
): Promise<Html> {
  if (layout === 'list') return byDay(site, all, isMain);
  const items: Html[] = [];
  for (const one of all)
    items.push(layout === 'compact' ? line(site, one) : await card(site, one, layout === 'featured'));
  return items;
}

export async function eventList(site: Site, options: ListOptions): Promise<Html> {
  const { layout, range, limit, offset = 0, pageParameter, isMain } = options;
  site.use('events');
  const { query, link } = site.request();
  const asked = pageParameter ? Number.parseInt(query.get(pageParameter) ?? '', 10) : 1;
  const onPage = (page: number): ReturnType<typeof findOccurrences> =>
    findOccurrences(site, { ...options, offset: offset + (page - 1) * limit });
  const wanted = Math.min(Math.max(asked || 1, 1), MOST_PAGES);
  const found = await onPage(wanted);
  const pages = Math.max(Math.ceil((found.total - offset) / limit), 1);
  // A link to the last page goes stale as events pass.
  const page = Math.min(wanted, pages);
  const { occurrences } = page === wanted ? found : await onPage(page);

  const [earlier, later] = [t('Earlier events'), t('Later events')];
  const pageLink = (to: number, label: string): Html =>
    pageParameter && to >= 1 && to <= pages ? (
      <a href={link({ [pageParameter]: to > 1 ? to : null }) + (isMain ? '' : `#${pageParameter}`)}>
        {label}
      </a>
    ) : (
      <span />
    );
  const isPaged = pageParameter && pages > 1;
  return (
    <div class={`events events-${layout}`} id={isPaged ? pageParameter : undefined}>
      {await laidOut(site, occurrences, options)}
      {occurrences.length === 0 && (
        <p class="events-none">
          {range === 'upcoming'
            ? t('There are no upcoming events.')
            : range === 'past'
              ? t('There are no past events.')
              : t('There are no events.')}
        </p>
      )}
      {isPaged && (
        <p class="events-pages">
          {pageLink(page - 1, range === 'past' ? later : earlier)}
          <span>{t('Page {page} of {pages}', { page, pages })}</span>
          {pageLink(page + 1, range === 'past' ? earlier : later)}
        </p>
      )}
    </div>
  );
}
