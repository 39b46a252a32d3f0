import { DeclarationError, type Html, type Site, type TypeRef } from 'quoin';
import { t } from '../words.js';
import type { TableOptions } from './columns.js';
import { controls } from './controls.js';
import { type Asked, readAsked } from './request.js';
import { type LinkTo, pager, rows } from './rows.js';

/** How a table is shown in one place. */
export interface TableView {
  /** Starts its parameters in place of the table's name, for a page that holds it twice. */
  readonly id?: string;
  /** Which of its columns to show, in order. The default is all. */
  readonly columns?: readonly string[];
  /** Values for some of its filters, which are then not offered. */
  readonly fixed?: Readonly<Record<string, string>>;
  /** The default is 25. */
  readonly perPage?: number;
}

const OWN_PARAMETERS = ['search', 'sort', 'order', 'page', 'columns'];

function addDownload(site: Site, type: string, options: TableOptions): (asked: Asked) => string {
  const path = `/${options.name}.csv`;
  site.route(path, {
    needs: 'nobody',
    limit: { tries: 30, minutes: 10 },
    async handle({ request }) {
      const given = new URL(request.url).searchParams;
      const { columns, query } = await readAsked(
        site,
        type,
        options,
        (name) => given.get(name),
        given.get('columns')?.split(','),
      );
      const headings = columns.filter(({ key }) => key !== 'image').map(({ path, label }) => [path, label]);
      return site.csv(type, query, { name: options.name, headings: Object.fromEntries(headings) });
    },
  });
  return ({ columns, filters, search, sort, order }) => {
    const values = {
      ...Object.fromEntries(filters.map(({ key, value }) => [key, value])),
      search,
      ...(sort && { sort: sort.key, order }),
      columns: columns.map(({ key }) => key).join(),
    };
    return `${site.link(path)}?${new URLSearchParams(Object.entries(values).filter(([, value]) => value))}`;
  };
}

/**
 * Adds a table of a public type that visitors search, sort, filter, page, download and print. Call it in any `setup`:
 * the staff plugin need not be on. It returns what renders the table, in a shortcode, widget or template.
 */
export function addTable(
  site: Site,
  type: TypeRef | string,
  options: TableOptions,
): (view?: TableView) => Promise<Html> {
  const [typeName, bundle] = [typeof type === 'string' ? type : type.name, `${options.name}-table`];
  const taken = options.filters?.find((key) => OWN_PARAMETERS.includes(key));
  if (taken) throw new DeclarationError(`The table "${options.name}" cannot have a filter named "${taken}".`);
  site.style(bundle, new URL('./table.css', import.meta.url));
  site.script(bundle, new URL('./table.browser.ts', import.meta.url));
  const downloadOf = addDownload(site, typeName, options);

  return async ({ id = options.name, columns, fixed = {}, perPage: limit = 25 } = {}) => {
    site.use(bundle);
    const { query: given, link } = site.request();
    const get = (name: string): string | null | undefined =>
      Object.hasOwn(fixed, name) ? fixed[name] : given.get(`${id}-${name}`);
    const asked = await readAsked(site, typeName, options, get, columns);
    const held = asked.filters.filter(({ key }) => Object.hasOwn(fixed, key));
    if (held.length < Object.keys(fixed).length)
      throw new DeclarationError(
        `In the table "${options.name}", "fixed" names what is not a public filter.`,
      );

    const wanted = Number(/^[1-9]\d{0,5}$/.exec(get('page') ?? '')?.[0] ?? 1);
    let found = await site.query(typeName, { ...asked.query, limit, page: wanted });
    if (wanted > found.pages && found.pages > 0)
      found = await site.query(typeName, { ...asked.query, limit, page: found.pages });
    const { posts, total, page, pages } = found;

    const linkTo: LinkTo = (changes) =>
      `${link(Object.fromEntries(Object.entries(changes).map(([name, value]) => [`${id}-${name}`, value])))}#${id}`;
    const typed = ['search', 'page', ...asked.filters.map(({ key }) => key)];
    const isNarrowed = asked.search !== '' || asked.filters.some((one) => one.value && !held.includes(one));
    const [first, last, all] = [(page - 1) * limit + 1, (page - 1) * limit + posts.length, total].map(
      (number) => number.toLocaleString(site.settings.language),
    ) as [string, string, string];
    const nothing = isNarrowed ? t('Nothing matches.') : t('There is nothing here yet.');
    const some =
      pages > 1
        ? t('{first} to {last} of {all}', { first, last, all })
        : t.plural(total, '{count} result', '{count} results');

    return (
      <div class="post-table" id={id}>
        {await controls(site, id, asked, held)}
        <div class="post-table-bar">
          <p role="status" tabindex={-1}>
            {total > 0 ? some : nothing}
          </p>
          <p data-changes>
            {isNarrowed && (
              <a href={linkTo(Object.fromEntries(typed.map((name) => [name, null])))} data-step="clear">
                {t('Show all')}
              </a>
            )}
            {total > 0 && [
              <a href={downloadOf(asked)} rel="nofollow">
                {t('Download CSV')}
              </a>,
              <button type="button" data-print>
                {t('Print')}
              </button>,
            ]}
          </p>
        </div>
        <div data-changes>
          {[...given]
            .filter(([name]) => !typed.some((one) => name === `${id}-${one}`))
            .map(([name, value]) => (
              <input type="hidden" form={`${id}-form`} name={name} value={value} />
            ))}
          {total > 0 && (await rows(site, asked, posts, linkTo))}
          {pager(page, pages, linkTo)}
        </div>
      </div>
    );
  };
}
