import { z } from 'zod';
import type { Database } from '../db/database.js';
import { DATE_FORMATS, type DateFormats, isTimeZone, TIME_FORMATS } from '../kernel/time.js';
import type { FormerAddresses } from './former-addresses.js';
import { patternShape } from './permalink.js';

/** A site's settings. They are stored in its database, and its config can fix any of them. */
export interface Settings extends DateFormats {
  readonly title: string;
  readonly tagline: string;
  /** An IANA zone such as `Europe/London`, or an offset such as `+09:00`. */
  readonly timeZone: string;
  readonly postsPerPage: number;
  /** Whether a visitor's comment waits for approval. */
  readonly moderateComments: boolean;
  /** The id of the page that the site opens with, in place of the latest posts. */
  readonly frontPage: number | null;
  /** The id of the page that then lists the posts. */
  readonly postsPage: number | null;
  /** Permalink patterns by type, in place of those that the types declare. */
  readonly permalinks: Readonly<Record<string, string>>;
  /** The slug of the menu for each of the theme's places. */
  readonly menus: Readonly<Record<string, string>>;
}

export const DEFAULT_SETTINGS: Settings = {
  title: 'A Quoin site',
  tagline: '',
  language: 'en',
  timeZone: 'UTC',
  dateFormat: 'long',
  timeFormat: 'auto',
  postsPerPage: 10,
  moderateComments: true,
  frontPage: null,
  postsPage: null,
  permalinks: {},
  menus: {},
};

export function isLanguage(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag).length === 1;
  } catch {
    return false;
  }
}

export const settingsShape = z
  .strictObject({
    title: z.string(),
    tagline: z.string(),
    language: z.string().refine(isLanguage, 'Expected a language tag, such as en-GB'),
    timeZone: z.string().refine(isTimeZone, 'Expected a time zone, such as Europe/London or +09:00'),
    dateFormat: z.enum(DATE_FORMATS),
    timeFormat: z.enum(TIME_FORMATS),
    moderateComments: z.boolean(),
    postsPerPage: z.int().min(1).max(1000),
    frontPage: z.int().positive().nullable(),
    postsPage: z.int().positive().nullable(),
    permalinks: z.record(z.string(), patternShape),
    menus: z.record(z.string(), z.string()),
  })
  .partial();

/** What is stored beside the settings, and never shown. */
export interface StoredSettings extends Partial<Settings> {
  /** Signs cookies. */
  readonly secret?: string;
  readonly former?: FormerAddresses;
}

export async function readSettings(db: Database): Promise<StoredSettings> {
  const rows = await db.kysely.selectFrom('settings').selectAll().execute();
  return Object.fromEntries(rows.map(({ name, value }) => [name, JSON.parse(value)]));
}

export async function writeSettings(db: Database, settings: StoredSettings): Promise<void> {
  for (const [name, setting] of Object.entries(settings)) {
    if (setting === undefined) continue;
    const value = JSON.stringify(setting);
    await db.kysely
      .insertInto('settings')
      .values({ name, value })
      .onConflict((conflict) => conflict.column('name').doUpdateSet({ value }))
      .execute();
  }
}
