import type { FormEntries } from '../fields/form/node.js';
import type { Jobs } from '../jobs/jobs.js';
import { NotFoundError } from '../kernel/errors.js';
import type { Awaitable } from '../kernel/hooks.js';
import type { Redact } from '../kernel/redact.js';
import type { Registry } from '../kernel/registry.js';
import { t } from '../kernel/translate.js';
import type { Definitions } from '../schema/definitions.js';
import type { Extension } from '../schema/extension.js';
import type { Settings } from '../schema/settings.js';
import type { Session } from '../users/sessions.js';
import type { User } from '../users/users.js';
import type { FormFile } from '../web/forms/multipart.js';
import type { Web } from '../web/web.js';
import type { ImportHost } from '../wordpress/import/import-files.js';
import type { Notice } from './frame/notice.js';
import type { NoticeMaker } from './frame/notices.js';
import type { OwnPage } from './pages/page.js';
import type { PluginControl } from './plugins/control.js';

/** What the admin needs of a site. */
export interface Admin extends Web, ImportHost {
  /** The site's folder. */
  readonly folder: string;
  readonly jobs: Jobs;
  readonly redact: Redact;
  readonly plugins: PluginControl;
  /** The pages and the notices that plugins bring. */
  readonly pages: Registry<OwnPage>;
  readonly notices: Registry<NoticeMaker>;
  /** The settings that the config fixes. */
  readonly fixed: Partial<Settings>;
  /** The stored definitions that no code has taken over. */
  readonly definitions: Definitions;
  /** What code adds to types. */
  readonly extensions: Iterable<Extension>;
  /** The path of the folder that holds the admin's scripts and styles. */
  readonly browserFiles: string;
}

/** A request to the admin, from anyone. */
export interface OpenVisit {
  readonly admin: Admin;
  readonly request: Request;
  readonly ip: string;
  /** From the admin's own root, such as `/content/post`. */
  readonly path: string;
  readonly query: URLSearchParams;
  /** The parts of the path that its route names. */
  readonly params: Readonly<Record<string, string>>;
  readonly session: Session | undefined;
  /** What the step before this one left to be said. */
  readonly notice: Notice | undefined;
  /** What a POST sent. */
  readonly entries: FormEntries;
  readonly files: readonly FormFile[];
}

/** A request from someone who is signed in. */
export interface Visit extends OpenVisit {
  readonly session: Session;
  readonly user: User;
}

type Handler<V> = (visit: V) => Awaitable<Response>;

/** An address of the admin. It has to say who may use it. */
export type AdminRoute = { readonly path: string } & (
  | {
      readonly needs: 'nobody';
      readonly get?: Handler<OpenVisit>;
      readonly post?: Handler<OpenVisit>;
      /** Whether its form carries one that waits for a new sign-in. */
      readonly resumes?: boolean;
    }
  | {
      /** The capabilities, all of them. It is asked before anything that was sent is read. */
      readonly needs: readonly string[] | ((visit: Visit) => Awaitable<readonly string[]>);
      readonly get?: Handler<Visit>;
      readonly post?: Handler<Visit>;
      /** Whether its form is handed back when it is refused, and waits for a new sign-in when its session has ended. */
      readonly resumes?: boolean;
      /** The inputs that are left out of that. */
      readonly secrets?: readonly string[];
    }
);

type Query = Readonly<Record<string, string | number | null | undefined>>;

/** The link to a path of the admin. Empty parameters are left out. */
export function adminLink({ addresses }: Pick<Admin, 'addresses'>, path: string, query?: Query): string {
  if (!query) return addresses.link(`/admin${path}`);
  const given = new URLSearchParams();
  for (const name in query) if (query[name]) given.append(name, String(query[name]));
  return addresses.link(`/admin${path}`) + (given.size > 0 ? `?${given}` : '');
}

export const sentValue = ({ entries }: OpenVisit, name: string): string =>
  entries.find(([key]) => key === name)?.[1] ?? '';

export const pageNumber = ({ query }: OpenVisit): number =>
  Number(/^[1-9]\d{0,7}$/.exec(query.get('paged') ?? '')?.[0] ?? 1);

export function idParam({ params }: OpenVisit, name = 'id'): number {
  if (!/^\d{1,15}$/.test(params[name] ?? '')) throw new NotFoundError(t('There is nothing at this address.'));
  return Number(params[name]);
}

/** A link that came with a request, if it stays in the admin. */
export function ownLink(admin: Admin, link: string | null | undefined): string | undefined {
  return link?.startsWith(adminLink(admin, '/')) && /^[!-~]+$/.test(link) && !/\\|\/(\.|%2e){2}/i.test(link)
    ? link
    : undefined;
}
