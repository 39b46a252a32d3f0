import { defineFilter } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import type { Route } from '../../query/route.js';
import type { User } from '../../users/users.js';
import type { Page } from '../../web/themes/view.js';
import { mayEdit } from '../edit/subject.js';
import { type Admin, adminLink } from '../visit.js';
import { editPath } from './navigation.js';
import { PostButton } from './parts.js';

/** A link in the bar above the site. Quoin's own have the ids `dashboard`, `add`, `edit` and `profile`. */
export interface AdminBarItem {
  readonly id: string;
  readonly label: string;
  readonly link: string;
}

export const barFilter = defineFilter<
  readonly AdminBarItem[],
  [page: { readonly user: User; readonly route: Route }]
>('admin.bar');

/** The bar above a page of the site, for someone who is signed in. */
export async function adminBar(admin: Admin, { route, result, isPreview }: Page, user: User): Promise<Html> {
  const { schema, addresses } = admin;
  const post = route.kind === 'single' ? result.posts[0] : undefined;
  const type = schema.type(route.kind === 'single' || route.kind === 'archive' ? route.type : 'post');
  const taxonomy = route.kind === 'term' ? schema.taxonomy(route.term.taxonomy) : undefined;
  const item = (id: string, label: string, path: string): AdminBarItem => ({
    id,
    label,
    link: adminLink(admin, path),
  });
  const usual = [
    item('dashboard', t('Dashboard'), '/'),
    type.name !== 'attachment' &&
      user.can(type.capabilities.create) &&
      item('add', type.labels.add, `/content/${type.name}/new`),
    post && !isPreview && mayEdit(admin, user, post) && item('edit', type.labels.edit, editPath(post)),
    route.kind === 'term' &&
      taxonomy &&
      user.can(taxonomy.capability) &&
      item('edit', taxonomy.labels.edit, `/terms/${taxonomy.name}/${route.term.id}`),
  ].filter((one) => !!one);
  const items = await admin.hooks.apply(
    barFilter,
    [...usual, item('profile', user.name, `/users/${user.id}`)],
    { user, route },
  );
  return (
    <nav class="quoin-bar" aria-label={t('Admin')} {...admin.languages.attributes}>
      <link rel="stylesheet" href={addresses.link(`${admin.browserFiles}/bar.css`)} />
      {isPreview && <strong>{t('Preview')}</strong>}
      {items
        .toSorted((a, b) => Number(a.id === 'profile') - Number(b.id === 'profile'))
        .map(({ id, label, link }) => (
          <a class={id === 'profile' ? 'quoin-bar-user' : undefined} href={link}>
            {id === 'profile' ? label : t.label(label)}
          </a>
        ))}
      <PostButton action={adminLink(admin, '/logout')}>{t('Sign out')}</PostButton>
    </nav>
  );
}
