import type { Html, View } from 'quoin';
import { t } from '../translate.js';

export function pagination({ paging: { page, pages, link } }: View): Html {
  if (pages < 2) return null;
  const shown = [...new Set([1, page - 1, page, page + 1, pages])].filter(
    (number) => number >= 1 && number <= pages,
  );
  return (
    <nav class="pagination" aria-label={t('Pages')}>
      {page > 1 && (
        <a href={link(page - 1)} rel="prev">
          {t('Previous')}
        </a>
      )}
      {shown.map((number, index) => [
        number - (shown[index - 1] ?? 0) > 1 && <span aria-hidden="true">…</span>,
        <a
          href={link(number)}
          aria-label={t('Page {number}', { number })}
          aria-current={number === page ? 'page' : undefined}
        >
          {number}
        </a>,
      ])}
      {page < pages && (
        <a href={link(page + 1)} rel="next">
          {t('Next')}
        </a>
      )}
    </nav>
  );
}

/** The blog posts before and after this one. */
export async function neighbours({ site, post }: View): Promise<Html> {
  if (post.type !== 'post') return null;
  const sides = [
    { label: t('Older'), rel: 'prev', beyond: 'lt', direction: 'desc' },
    { label: t('Newer'), rel: 'next', beyond: 'gt', direction: 'asc' },
  ] as const;
  const links: Html[] = [];
  for (const { label, rel, beyond, direction } of sides) {
    const other = await site.first(post.type, {
      // Posts of the same second follow each other by id.
      where: {
        date: { [`${beyond}e`]: post.localDate },
        or: [{ date: { [beyond]: post.localDate } }, { id: { [beyond]: post.id } }],
      },
      orderBy: { date: direction },
    });
    if (!other) continue;
    links.push(
      <a href={other.link} rel={rel}>
        <span class="eyebrow">{label}</span> {other.title || t('Untitled')}
      </a>,
    );
  }
  return (
    links.length > 0 && (
      <nav class="neighbours" aria-label={t('More posts')}>
        {links}
      </nav>
    )
  );
}
