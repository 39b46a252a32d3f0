import type { Html, PostType, Site, Where } from 'quoin';
import { t } from '../words.js';
import { type Asked, type Filter, MAX_SEARCH_LENGTH, OPEN } from './request.js';

/** With more values than this, one is typed. */
const MAX_CHOICES = 200;

async function choicesOf(
  site: Site,
  type: PostType,
  { taxonomy, field, path }: Filter,
  within: readonly Where[],
): Promise<[value: string, label: string][]> {
  const limit = MAX_CHOICES + 1;
  if (taxonomy) {
    const terms = await site.terms.list(taxonomy);
    // A term without posts of its own is offered for those of its children.
    const isUsed = (id: number): boolean =>
      terms.some((one) => (one.id === id && one.count > 0) || (one.parentId === id && isUsed(one.id)));
    return terms
      .filter(({ id, count }) => count > 0 || isUsed(id))
      .slice(0, limit)
      .map(({ slug, name }) => [slug, name]);
  }
  const values = await site.distinct(type, path, { ...OPEN, where: { and: [OPEN.where, ...within] }, limit });
  return values.map(({ value }) => {
    const label =
      typeof value === 'boolean'
        ? value
          ? t('Yes')
          : t('No')
        : field?.toText(field.options.many ? [value] : value);
    const text = typeof value === 'object' ? String((value as { amount?: string }).amount) : String(value);
    return [text, label || text];
  });
}

function control(name: string, { value }: Filter, choices: readonly (readonly [string, string])[]): Html {
  if (choices.length > MAX_CHOICES) return <input name={name} value={value} placeholder={t('All')} />;
  const chosen = choices.find(([one]) => one.localeCompare(value, 'en', { sensitivity: 'base' }) === 0);
  return (
    <select name={name}>
      <option value="">{t('All')}</option>
      {value && !chosen && (
        <option value={value} selected>
          {value}
        </option>
      )}
      {choices.map((one) => (
        <option value={one[0]} selected={one === chosen}>
          {one[1]}
        </option>
      ))}
    </select>
  );
}

/** The search box, and the filters that are not `fixed`. */
export async function controls(
  site: Site,
  id: string,
  asked: Asked,
  fixed: readonly Filter[],
): Promise<Html> {
  const { type, search } = asked;
  const within = fixed.map(({ where }) => where);
  const filters: Html[] = [];
  for (const filter of asked.filters.filter((one) => !fixed.includes(one))) {
    const input = control(`${id}-${filter.key}`, filter, await choicesOf(site, type, filter, within));
    filters.push(
      // biome-ignore lint/a11y/noLabelWithoutControl: `input` is the control
      <label>
        <span>{filter.label}</span>
        {input}
      </label>,
    );
  }
  return (
    <form
      id={`${id}-form`}
      class="post-table-controls"
      action={`${site.request().link().split('?')[0]}#${id}`}
    >
      <label>
        <span>{t('Search')}</span>
        <input
          type="search"
          name={`${id}-search`}
          value={search}
          maxlength={MAX_SEARCH_LENGTH}
          autocomplete="off"
          placeholder={t('Type a word or two')}
        />
      </label>
      {filters}
      <button type="submit">{t('Show')}</button>
    </form>
  );
}
