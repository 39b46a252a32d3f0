import type { Awaitable } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import { renderSpot } from '../../kernel/spot.js';
import { t } from '../../kernel/translate.js';
import type { User } from '../../users/users.js';
import { adminLink, type Visit } from '../visit.js';

/** A message at the top of a screen of the admin. */
export interface AdminNotice {
  /** The default is `warn`. */
  readonly kind?: 'good' | 'warn' | 'bad';
  readonly text: Html;
}

/** Says whether a screen has a notice. `path` is from the admin's root, such as `/content/post`. */
export type NoticeMaker = (screen: {
  readonly user: User;
  readonly path: string;
}) => Awaitable<AdminNotice | undefined | null | false>;

/** What plugins have to say on this screen, and which of them have failed. */
export async function standingNotices({ admin, user, path }: Visit): Promise<Html> {
  const failures =
    user.can('activate_plugins') && path !== '/plugins' ? [...admin.plugins.failures.keys()] : [];
  const notices: Html[] = failures.map((name) => (
    <p class="notice bad">
      <span>{t('The plugin “{name}” failed to start, and is not running.', { name })}</span>
      <a href={adminLink(admin, '/plugins')}>{t('See why')}</a>
    </p>
  ));
  if (user.can('manage_options'))
    for (const fault of admin.languages.faults)
      notices.push(<p class="notice warn">{t('A translation is left out. {cause}', { cause: fault })}</p>);
  for (const [name, make] of admin.notices.entries()) {
    const render = async (): Promise<Html> => {
      const notice = await make({ user, path });
      return (
        notice && (
          <div class={`notice ${notice.kind ?? 'warn'}`}>
            <span>{typeof notice.text === 'string' ? t.label(notice.text) : notice.text}</span>
          </div>
        )
      );
    };
    notices.push(await renderSpot(admin.log, `The ${name}`, render));
  }
  return notices;
}
