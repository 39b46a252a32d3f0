import { z } from 'zod';
import type { FieldInputs, Fields, ValidValues } from '../../fields/field.js';
import { aFunction } from '../../kernel/check.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import { type MenuPlace, menuShape } from '../../schema/post-type.js';
import type { SettingsGroup } from '../../schema/settings-group.js';
import type { User } from '../../users/users.js';
import type { PageRequest } from '../../web/request.js';
import type { Admin, Visit } from '../visit.js';

/** What a form of an admin page has done. */
export interface Saved {
  /** The default is "Saved." */
  readonly message?: string;
  /** A link in the admin to go on to. The default is the page itself. */
  readonly redirect?: string;
}

/** What `screen.form` takes. */
export interface ScreenForm<F extends Fields = Fields> {
  /** Those with the same `box` stand together. */
  readonly fields: F;
  /** What it starts with. */
  readonly values?: NoInfer<FieldInputs<F>>;
  /** The default is "Save". */
  readonly button?: string;
  /** Runs in a transaction, with valid values. A `Refusal` that it throws is shown above the form. */
  // biome-ignore lint/suspicious/noConfusingVoidType: most handlers return nothing
  save(values: ValidValues<NoInfer<F>>): Awaitable<Saved | void>;
}

/** What an admin page is given: the request, and the parts that the admin's own screens are made of. */
export interface AdminScreen extends PageRequest {
  readonly user: User;
  /** From the parameter `paged`, and at least 1. */
  readonly page: number;
  /** Gives the page another heading than its title, as for one of its items. */
  heading(title: string): void;
  /** A form made from fields, which shows its faults and saves itself. */
  form<F extends Fields>(form: ScreenForm<F>): Promise<Html>;
  /** `<tr>` rows under headings, or with no rows what to do next. */
  table(headings: readonly Html[], rows: readonly Html[], empty: Html): Html;
  /** Tabs that set the parameter `status`. With `search` as its label, a box that sets `s` stands beside them. */
  tabs(
    tabs: readonly { readonly label: string; readonly status: string; readonly total: number }[],
    search?: string,
  ): Html;
  /** Links to the pages before and after. */
  pager(total: number, perPage: number): Html;
  /** A moment on the site's clock. */
  when(date: Date): Html;
  /** A Lucide icon by its name. */
  icon(name: string): Html;
}

/** A page of the admin. */
export interface AdminPage {
  readonly title: string;
  /** The capability that opens it. */
  readonly needs: string;
  /** `false` keeps it out of the menu. */
  readonly menu?: MenuPlace | false;
  /** A number beside it in the menu, such as how many items wait. */
  badge?(user: User): Awaitable<number>;
  /** What stands under its heading. A `Response`, such as a download, is sent as it is. */
  render(screen: AdminScreen): Awaitable<Html | Response>;
}

/** A page as the admin keeps it. */
export interface OwnPage extends Omit<AdminPage, 'render'> {
  answer(visit: Visit): Promise<Response>;
}

export const adminPageShape = z.strictObject({
  title: z.string().min(1),
  needs: z
    .string('Name the capability that opens it')
    .refine((needs) => needs !== 'nobody', 'Use "read" for anyone who is signed in'),
  menu: menuShape.optional(),
  badge: aFunction.optional(),
  render: aFunction,
});

export const pagePath = (name: string): string => `/screen/${name}`;

/** The stored groups of settings that have fields, by the names of their pages. A page that code adds comes first. */
export const storedPages = ({ storedSettings, pages }: Admin): [string, SettingsGroup][] =>
  [...storedSettings.values()]
    .map((group): [string, SettingsGroup] => [`${group.name}-settings`, group])
    .filter(([name, { fields }]) => !pages.get(name) && Object.keys(fields).length > 0);
