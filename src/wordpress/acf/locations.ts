import { own } from '../../kernel/check.js';
import { distinct } from '../../kernel/collections.js';
import type { FieldSet } from '../../schema/field-sets.js';
import { toKey, toSlug } from '../wxr/records.js';
import type { Atom } from './conditions.js';
import type { Rule } from './items.js';

/** A type, a taxonomy, the users or a page of settings. */
export type Subject = Pick<FieldSet, 'of' | 'name'>;

/** What rules can name. */
export interface World {
  /** The types that people edit, each with its taxonomies. */
  readonly types: ReadonlyMap<string, readonly string[]>;
  readonly taxonomies: readonly string[];
  readonly pages: readonly string[];
  /** The post here that had this id. */
  post(id: number): { readonly id: number; readonly type: string } | undefined;
  /** Such as `category:news`. */
  term(id: number): string | undefined;
}

/** Where one list of a location's rules puts a group. */
export interface Spot extends Subject {
  readonly posts: readonly Atom[];
  /** The rules that nothing here can test. */
  readonly untested: readonly Rule[];
}

/** What one rule asks for. Without `of` it holds on any screen. */
interface Demand {
  readonly of?: Subject['of'] | 'elsewhere';
  readonly only?: readonly string[] | undefined;
  readonly except?: string;
  /** The types that it is meant for, unless another rule names some. */
  readonly usually?: readonly string[];
  readonly atom?: Atom;
  readonly isUntested?: boolean;
}

export const POST_PARAMS = ['post', 'page', 'page_parent'];

const PAGES = { of: 'type', only: ['page'] } as const;

function demandOf({ param = '', operator, value }: Rule, world: World): Demand {
  const isNot = operator === '!=';
  const test = (name: string, wanted: string | number): Atom => [name, isNot ? 'ne' : 'is', wanted];
  const naming = (of: Subject['of']): Demand => {
    if (value === 'all') return { of, only: isNot ? [] : undefined };
    return isNot ? { of, except: toKey(value) } : { of, only: [toKey(value)] };
  };
  const post = POST_PARAMS.includes(param) ? world.post(Number(value)) : undefined;
  const id = post?.id ?? Number(value);
  const filed = (): Demand => {
    const [taxonomy = '', slug] = (world.term(Number(value)) ?? value).split(':');
    if (slug === undefined) return { of: 'type', usually: ['post'], isUntested: true };
    const usually = [...world.types].flatMap(([type, has]) => (has.includes(taxonomy) ? type : []));
    return { of: 'type', usually, atom: test('terms', `${taxonomy}:${toSlug(slug)}`) };
  };
  const pageKinds: Readonly<Record<string, Demand>> = {
    front_page: { atom: test('page', 'front') },
    posts_page: { atom: test('page', 'posts') },
    top_level: { atom: ['parent', 'exists', isNot] },
    child: { atom: ['parent', 'exists', !isNot] },
  };
  const demands: Readonly<Record<string, () => Demand>> = {
    post_type: () => naming('type'),
    taxonomy: () => naming('taxonomy'),
    options_page: () => naming('settings'),
    post: () => ({ of: 'type', ...(!isNot && { usually: [post?.type ?? 'post'] }), atom: test('id', id) }),
    page: () => ({ of: 'type', usually: [(!isNot && post?.type) || 'page'], atom: test('id', id) }),
    page_parent: () => ({ of: 'type', usually: [post?.type ?? 'page'], atom: test('parent', id) }),
    page_type: () => ({ of: 'type', usually: ['page'], ...(own(pageKinds, value) ?? { isUntested: true }) }),
    page_template: () => ({
      ...(value === 'default' ? PAGES : { of: 'type', usually: ['page'] }),
      atom: test('template', value),
    }),
    post_template: () => ({ of: 'type', usually: ['post', 'page'], atom: test('template', value) }),
    post_status: () => ({ of: 'type', atom: test('status', value) }),
    post_format: () => ({
      of: 'type',
      usually: ['post'],
      ...(/^(standard|0)$/.test(value)
        ? { isUntested: true }
        : { atom: test('terms', `post_format:post-format-${value}`) }),
    }),
    post_category: filed,
    post_taxonomy: filed,
    // A file that is being uploaded has no kind yet, so no required field holds it up.
    attachment: () => ({
      of: 'type',
      only: ['attachment'],
      atom: value === 'all' ? ['file', 'exists', !isNot] : test('file', value),
    }),
    user_form: () => ({ of: 'user', isUntested: isNot || !['all', 'edit'].includes(value) }),
    user_role: () => ({ of: 'user', isUntested: isNot || value !== 'all' }),
    current_user: () => ({ isUntested: isNot === ['logged_in', 'viewing_back'].includes(value) }),
  };
  if (/^(block|comment|widget|nav_menu|nav_menu_item)$/.test(param)) return { of: 'elsewhere' };
  if (POST_PARAMS.includes(param) && !Number.isSafeInteger(id))
    return { of: 'type', usually: ['page'], isUntested: true };
  return own(demands, param)?.() ?? { isUntested: true };
}

/** Where a list of rules, which must all pass, puts a group. */
export function spotsOf(rules: readonly Rule[], world: World): Spot[] {
  const demands = rules.map((rule) => demandOf(rule, world));
  const isAboutViewer = rules.every(({ param }) => param?.startsWith('current_user'));
  const [of = isAboutViewer ? 'type' : 'elsewhere', another] = distinct(demands.map((demand) => demand.of));
  if (of === 'elsewhere' || another) return [];
  const all = {
    type: [...world.types.keys()],
    taxonomy: world.taxonomies,
    settings: world.pages,
    user: ['all'],
  }[of];
  const candidates =
    demands.find(({ only }) => only)?.only ?? demands.find(({ usually }) => usually)?.usually ?? all;
  const posts = demands.flatMap(({ atom }) => (atom ? [atom] : []));
  const untested = rules.filter((_, at) => demands[at]?.isUntested);
  return candidates
    .filter(
      (name) =>
        name !== '' && demands.every(({ only, except }) => name !== except && (only?.includes(name) ?? true)),
    )
    .map((name) => ({ of, name, posts, untested }));
}

export const describeRule = ({ param, operator, value }: Rule): string => `${param} ${operator} ${value}`;
