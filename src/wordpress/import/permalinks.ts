import { getOrSet, increase, mostCommon } from '../../kernel/collections.js';
import { escapeRegExp, slugify } from '../../kernel/text.js';
import { RESERVED_SEGMENTS } from '../../schema/names.js';
import { DATE_TAGS, patternShape } from '../../schema/permalink.js';
import { toSlug } from '../wxr/records.js';
import { type LinkSample, type Survey, termKey } from './survey.js';

const MAX_CANDIDATES = 200;
const MAX_SEGMENTS = 16;
const SLUG = '\0';

// Quoin answers these addresses itself, so posts that had them need others.
const offReserved = (pattern: string): string =>
  pattern.replace(/^\/([^/]+)/, (start, segment: string) =>
    RESERVED_SEGMENTS.has(segment) ? `${start}-posts` : start,
  );

/** The permalink pattern that explains the most links of a type. Plain links, such as `?p=12`, give none. */
export function inferPattern(survey: Survey, type: string): string | undefined {
  const votes = new Map<string, number>();
  for (const sample of survey.types.get(type)?.samples ?? []) {
    const address = survey.oldSite.locate(sample.link);
    if (!address || address.parameters.size > 0) continue;
    for (const pattern of new Set(patternsOf(survey, sample, address.path, type)))
      increase(votes, offReserved(pattern));
  }
  for (const pattern of votes.keys()) if (!patternShape.safeParse(pattern).success) votes.delete(pattern);
  return mostCommon(votes);
}

/** Whether a type's links are plain ones that visitors could open: `?car=slug`, not `?post_type=car&p=12`. */
export function hasPlainPublicLinks(survey: Survey, type: string): boolean {
  const samples = survey.types.get(type)?.samples ?? [];
  return samples.some(({ link }) => survey.oldSite.locate(link)?.parameters.has(type));
}

/** Every pattern that would give this path, the likeliest first. */
function patternsOf(survey: Survey, sample: LinkSample, path: string, type: string): string[] {
  const slug = new RegExp(`^(.*(?:^|[/_-]))${escapeRegExp(sample.slug)}(?=$|[/._-])`, 'i');
  const marked =
    sample.slug && sample.slug !== String(sample.id)
      ? path.normalize('NFC').replace(slug, `$1${SLUG}`)
      : path;
  const segments = marked.split('/');
  if (segments.length > MAX_SEGMENTS) return [];
  const at = segments.indexOf(SLUG);

  let depth = 0;
  let above = survey.roster.parentOf(sample.place);
  while (
    above !== undefined &&
    at - depth > 1 &&
    survey.roster.hasSlug(above, toSlug(segments[at - depth - 1] ?? ''))
  ) {
    above = survey.roster.parentOf(above);
    depth++;
  }
  const isNested = depth > 0 || survey.roster.parents[sample.place] === 0;
  const tags = [...(depth === 0 ? ['%postname%'] : []), ...(isNested && at >= 0 ? ['%pagename%'] : [])];
  segments.splice(at - depth, depth);
  return expand(survey, sample, segments, type).flatMap((pattern) =>
    tags.map((tag) => pattern.replace(SLUG, tag)),
  );
}

function expand(survey: Survey, sample: LinkSample, segments: readonly string[], type: string): string[] {
  const [segment = ''] = segments;
  const terms = sample.terms.flatMap((term): [string, number][] => {
    const line = ancestry(survey, term.taxonomy, term.slug);
    return line.every((slug, index) => slug === segments[index]?.toLowerCase())
      ? [[`%${term.taxonomy}%`, line.length]]
      : [];
  });
  const author: [string, number][] = segment && segment === slugify(sample.author) ? [['%author%', 1]] : [];
  const literal = numbersIn(segment, sample).map((text): [string, number] => [text, 1]);
  // A blog's posts are often filed by category; other types usually have a fixed base.
  const options = type === 'post' ? [...terms, ...author, ...literal] : [...literal, ...terms, ...author];
  const rests = new Map<number, string[]>();
  const after = (used: number): string[] =>
    getOrSet(rests, used, () => expand(survey, sample, segments.slice(used), type).map((rest) => `/${rest}`));
  return options
    .flatMap(([text, used]) => (used >= segments.length ? [text] : after(used).map((rest) => text + rest)))
    .slice(0, MAX_CANDIDATES);
}

/** A segment with its numbers read as date parts or the id in each way that fits, and last as they are. */
function numbersIn(segment: string, { id, date }: Pick<LinkSample, 'id' | 'date'>): string[] {
  const [, before, digits, after = ''] = /^(\D*)(\d+)(.*)$/s.exec(segment) ?? [];
  if (!digits || segment.length > 60) return [segment];
  const parts = Object.entries(DATE_TAGS).map(
    ([tag, span]) => [`%${tag}%`, date.local?.slice(...span)] as const,
  );
  const joined = [2, 3].map((count) =>
    [0, 1].map((side) =>
      parts
        .slice(0, count)
        .map((part) => part[side])
        .join(''),
    ),
  );
  const tags = [...parts, ['%post_id%', String(id)], ...joined].flatMap(([tag, value]) =>
    value === digits && tag ? tag : [],
  );
  const rests = numbersIn(after, { id, date });
  return [...tags, digits]
    .flatMap((tag) => rests.map((rest) => before + tag + rest))
    .slice(0, MAX_CANDIDATES);
}

function ancestry(survey: Survey, taxonomy: string, slug: string): string[] {
  const line: string[] = [];
  for (
    let next = slug;
    next && !line.includes(next);
    next = toSlug(survey.terms.get(termKey({ taxonomy, slug: next }))?.parent ?? '')
  ) {
    line.unshift(next);
  }
  return line;
}
