import { withoutUndefined } from '../../kernel/check.js';
import { distinct, increase } from '../../kernel/collections.js';
import type { Store } from '../../query/store.js';
import { isLanguage, readSettings, type Settings } from '../../schema/settings.js';
import { plainName, toId } from '../wxr/records.js';
import { menuOf, metaOf } from './menus.js';
import { inferPattern } from './permalinks.js';
import type { Plan } from './plan.js';
import type { Survey } from './survey.js';

/** The settings that the file shows and the site has not made yet. No post that is here already is moved by them. */
export async function inferSettings(store: Store, survey: Survey, plan: Plan): Promise<Partial<Settings>> {
  const stored = await readSettings(store.db);
  const counts = await store.db.kysely
    .selectFrom('post_counts')
    .select('type')
    .where('term_id', '=', 0)
    .where('count', '>', 0)
    .execute();
  const hasNo = (type: string): boolean => !counts.some((row) => row.type === type);

  const { permalinks: carriedPatterns = {}, ...carried } = survey.carried?.settings ?? {};
  const patterns = distinct(['post', 'page', ...Object.keys(carriedPatterns)]).flatMap((type) => {
    const pattern =
      hasNo(type) && !stored.permalinks?.[type] && (carriedPatterns[type] ?? inferPattern(survey, type));
    return pattern
      ? [
          [
            type,
            type === 'page' && !carriedPatterns.page ? pattern.replace('%postname%', '%pagename%') : pattern,
          ] as const,
        ]
      : [];
  });
  const language = survey.channel('language').replaceAll('_', '-');
  const menu = mainMenu(survey);
  const found: Partial<Settings> = withoutUndefined({
    ...carried,
    title: plainName(survey.channel('title')) || undefined,
    tagline: plainName(survey.channel('description')) || undefined,
    language: [language, language.split('-').slice(0, 2).join('-')].find(isLanguage),
    timeZone: counts.length === 0 ? (carried.timeZone ?? survey.zone.conclude(store.clock())) : undefined,
    frontPage: hasNo('page') ? plan.idAt(survey.frontPage ?? -1) : undefined,
    postsPage: hasNo('page') ? plan.presentIdOf(carried.postsPage ?? 0) : undefined,
    menus: carried.menus ?? (menu ? { primary: menu } : undefined),
  });
  return {
    ...Object.fromEntries(Object.entries(found).filter(([name]) => !Object.hasOwn(stored, name))),
    ...(patterns.length > 0 && { permalinks: { ...stored.permalinks, ...Object.fromEntries(patterns) } }),
  };
}

// An export does not say where its menus stood, so this goes by their names, and then by what fits in a header.
function mainMenu({ menuItems }: Survey): string | undefined {
  const widths = new Map<string, number>();
  for (const item of menuItems) {
    const slug = menuOf(item)?.slug;
    if (slug && toId(metaOf(item, 'menu_item_parent')) === 0) increase(widths, slug);
  }
  const score = ([slug, width]: [string, number]): number =>
    (/main|primary|header|top|haupt|principal/.test(slug)
      ? 100
      : /footer|social|sidebar/.test(slug)
        ? -100
        : 0) + (width <= 8 ? width : -width);
  return [...widths].sort((a, b) => score(b) - score(a))[0]?.[0];
}
