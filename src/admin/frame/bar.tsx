import type { Html } from '../../kernel/html.js';
import type { User } from '../../users/users.js';
import type { Page } from '../../web/themes/view.js';
import { mayEdit } from '../edit/subject.js';
import { type Admin, adminLink } from '../visit.js';
import { editPath } from './navigation.js';
import { PostButton } from './parts.js';

/** The bar above a page of the site, for someone who is signed in. */
export function adminBar(admin: Admin, { route, result, isPreview }: Page, user: User): Html {
  const { schema, addresses } = admin;
  const post = route.kind === 'single' ? result.posts[0] : undefined;
  const type = schema.type(route.kind === 'single' || route.kind === 'archive' ? route.type : 'post');
  const taxonomy = route.kind === 'term' ? schema.taxonomy(route.term.taxonomy) : undefined;
  const links = [
    ['Dashboard', '/'],
    type.name !== 'attachment' &&
      user.can(type.capabilities.create) && [type.labels.add, `/content/${type.name}/new`],
    post && !isPreview && mayEdit(admin, user, post) && [type.labels.edit, editPath(post)],
    route.kind === 'term' &&
      taxonomy &&
      user.can(taxonomy.capability) && [taxonomy.labels.edit, `/terms/${taxonomy.name}/${route.term.id}`],
  ].filter((link) => !!link);
  return (
    <nav class="quoin-bar" aria-label="Admin" lang="en">
      <link rel="stylesheet" href={addresses.link(`${admin.browserFiles}/bar.css`)} />
      {isPreview && <strong>Preview</strong>}
      {links.map(([label, path = '']) => (
        <a href={adminLink(admin, path)}>{label}</a>
      ))}
      <a class="quoin-bar-user" href={adminLink(admin, `/users/${user.id}`)}>
        {user.name}
      </a>
      <PostButton action={adminLink(admin, '/logout')}>Sign out</PostButton>
    </nav>
  );
}
