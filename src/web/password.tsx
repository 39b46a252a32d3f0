import { createHmac, randomUUID } from 'node:crypto';
import type { Html } from '../kernel/html.js';
import { t } from '../kernel/translate.js';
import type { Post } from '../query/post.js';

export const PASSWORD_COOKIE = 'quoin_post_password';
const MAX_REMEMBERED = 10;

/** What the cookie holds for a password. As in WordPress, it opens every post that has the same one. */
export const tokenFor = (secret: string, password: string): string =>
  createHmac('sha256', secret).update(`post password ${password}`).digest('base64url');

export const tokensIn = (cookie = ''): string[] =>
  cookie.split('.').filter((token) => /^[\w-]+$/.test(token));

export const cookieWith = (tokens: readonly string[], token: string): string =>
  [...new Set([token, ...tokens])].slice(0, MAX_REMEMBERED).join('.');

/** A protected post without what its password protects, so that no template can show it by accident. */
export function withoutProtected(post: Post, emptyFields: Post['fields']): Post {
  const nothing = (): undefined => undefined;
  return {
    ...post,
    content: '',
    excerpt: '',
    // Not the password, and none that a visitor has entered.
    password: randomUUID(),
    image: null,
    fields: emptyFields,
    meta: {},
    related: async (name) => (Array.isArray(emptyFields[name]) ? [] : null),
    references: async () => ({ post: nothing, media: nothing, user: nothing, term: nothing }),
  };
}

export function passwordForm(post: Post, error: string | undefined): Html {
  const id = `password-${post.id}`;
  return (
    <form class="password-form" method="post" action={post.link}>
      <p>{t('This is protected. Enter the password to read it.')}</p>
      <label for={id}>{t('Password')}</label>
      <input
        id={id}
        name="post_password"
        type="password"
        required
        aria-invalid={error ? 'true' : undefined}
        aria-describedby={error ? `${id}-error` : undefined}
      />
      <button type="submit">{t('Open')}</button>
      {error && (
        <p id={`${id}-error`} class="form-error" role="alert">
          {error}
        </p>
      )}
    </form>
  );
}
