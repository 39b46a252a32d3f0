import { distinct } from '../kernel/collections.js';
import { holds, valuesTested } from './condition.js';
import type { Field, Fields, Values } from './field.js';

/** What `showOn` looks at in a post. */
export interface Placed {
  readonly id: number;
  readonly status: string;
  readonly template: string;
  readonly parentId: number | null;
  readonly terms: Readonly<Record<string, readonly { readonly taxonomy: string; readonly slug: string }[]>>;
  readonly fields: Values;
}

interface SitePages {
  readonly frontPage?: number | null | undefined;
  readonly postsPage?: number | null | undefined;
}

const NEW_POST: Placed = { id: 0, status: 'draft', template: '', parentId: null, terms: {}, fields: {} };

/** WordPress names a page template by its file. */
export const templateName = (template: string): string => template.replace(/^.*\/|\.php$/g, '') || 'default';

/** The page templates that decide about any of these fields. */
export const templatesIn = (fields: Fields): string[] =>
  distinct(Object.values(fields).flatMap(({ options }) => valuesTested(options.showOn ?? [], 'template')));

/** Whether a field belongs on this post, or on a new one. */
export function isShownOn({ options: { showOn } }: Field, given: Placed | null, site: SitePages): boolean {
  if (!showOn) return true;
  const { id, status, template, parentId, terms, fields } = given ?? NEW_POST;
  const facts: Record<string, readonly unknown[]> = {
    id: [id],
    status: [status],
    parent: parentId ? [parentId] : [],
    template: valuesTested(showOn, 'template').filter((one) => templateName(one) === templateName(template)),
    terms: Object.values(terms).flatMap((list) => list.map(({ taxonomy, slug }) => `${taxonomy}:${slug}`)),
    page: [...(id === site.frontPage ? ['front'] : []), ...(id === site.postsPage ? ['posts'] : [])],
    file: typeof fields.mimeType === 'string' ? [fields.mimeType, fields.mimeType.split('/')[0]] : [],
  };
  return holds(showOn, (name) => facts[name] ?? []);
}
