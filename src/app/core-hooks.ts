import { panelsFilter } from '../admin/dashboard/panel.js';
import { boxesFilter } from '../admin/edit/meta-box.js';
import { barFilter } from '../admin/frame/bar.js';
import { menuFilter } from '../admin/frame/navigation.js';
import { listFilter } from '../admin/list/hook.js';
import { signInError } from '../admin/sign-in/sign-in.js';
import { commentAdding } from '../content/comments.js';
import { allPostHooks, reconfigured, termDeleted, termSaved, userSaved } from '../content/hooks.js';
import { own } from '../kernel/check.js';
import { DeclarationError } from '../kernel/errors.js';
import { type Action, defineAction, type Filter } from '../kernel/hooks.js';
import { suggest } from '../kernel/text.js';
import { queryFilter } from '../query/prepare.js';
import { contentFilter, excerptFilter } from '../web/text/post-text.js';
import { templatesFilter } from '../web/themes/hierarchy.js';
import { traceFilter } from '../web/trace.js';
import { convertersFilter } from '../wordpress/import/converters.js';
import { postsImported } from '../wordpress/import/posts.js';
import { restPostFilter } from '../wordpress/rest/posts/filter.js';
import { checksFilter } from './doctor/check.js';

export const ready = defineAction('ready');

const actions = {
  /** The site is open, and its content can be used. */
  ready,
  /** Settings, or the types that the admin or an import makes, have changed. */
  reconfigured,
  /** A post of any type was created or changed. */
  'post.saved': allPostHooks.saved,
  /** A post has become visible to visitors. */
  'post.published': allPostHooks.published,
  /** A post was deleted for good. */
  'post.deleted': allPostHooks.deleted,
  /** A term was created or changed. */
  'term.saved': termSaved,
  /** A term was deleted. */
  'term.deleted': termDeleted,
  /** A user was added or changed. */
  'user.saved': userSaved,
  /** An import has stored these posts. The hooks of a save do not run for them. */
  'import.posts': postsImported,
};

const filters = {
  /** Every query, before it runs. */
  query: queryFilter,
  /** A patch to a post of any type, before it is validated. */
  'post.saving': allPostHooks.saving,
  /** A post's content, as finished HTML. */
  content: contentFilter,
  /** A post's excerpt, as plain text. */
  excerpt: excerptFilter,
  /** The names of the templates to look for, the most specific first. */
  templates: templatesFilter,
  /** A new comment, before it is stored. A spam filter sets its status here. */
  'comment.adding': commentAdding,
  /** The meta boxes of an edit screen. */
  'admin.boxes': boxesFilter,
  /** The columns, filters, views and actions of a list screen. */
  'admin.list': listFilter,
  /** The admin's menu. */
  'admin.menu': menuFilter,
  /** The links in the bar above the site. */
  'admin.bar': barFilter,
  /** The panels of the dashboard. */
  'admin.panels': panelsFilter,
  /** Whether to record a page's template, hooks and SQL for a signed-in user, as `view.trace`. */
  'page.trace': traceFilter,
  /** What converts the items of a WordPress export before they are imported. */
  'import.converters': convertersFilter,
  /** A post's JSON in the REST API. */
  'rest.post': restPostFilter,
  /** What someone is told whose username or password is wrong. */
  'signIn.error': signInError,
  /** The checks that `quoin doctor` runs after its own. */
  'doctor.checks': checksFilter,
};

/** Quoin's own actions by name. */
export type Actions = typeof actions;

/** Quoin's own filters by name. */
export type Filters = typeof filters;

type AnyHook = Pick<Action<[]> | Filter<unknown>, 'kind' | 'name'>;

/** The hook that a name, or a hook itself, stands for. */
export function hookOf(kind: AnyHook['kind'], hook: string | AnyHook): AnyHook {
  const found = typeof hook === 'string' ? own<AnyHook>({ ...actions, ...filters }, hook) : hook;
  if (!found) {
    const names = Object.keys(kind === 'action' ? actions : filters);
    throw new DeclarationError(`There is no ${kind} "${hook}". ${suggest(String(hook), names)}`);
  }
  if (found.kind !== kind)
    throw new DeclarationError(`"${found.name}" is no ${kind}. Use site.${found.kind}().`);
  return found;
}
