import { setImmediate as breathe } from 'node:timers/promises';
import type { MediaStore } from '../../content/media/placement.js';
import type { Database } from '../../db/database.js';
import { lastId } from '../../db/sequences.js';
import { sql } from '../../db/sql.js';
import type { UserRow } from '../../db/tables.js';
import type { Definitions } from '../../schema/definitions.js';
import { acfItems } from '../acf/export.js';
import { type Carried, NAMESPACE, SITE } from '../wxr/extension.js';
import { attribute, element, elements, moreElement, toHtml } from './markup.js';
import { menuItems, menuTerm } from './menus.js';
import { postItems } from './posts.js';
import { termElements } from './terms.js';
import { WholeLinks } from './whole-links.js';

const PIECE_LENGTH = 128 * 1024;
const USERS_AT_ONCE = 1000;

/** What an export needs of a site. */
export interface ExportStore extends MediaStore {
  readonly definitions: Definitions;
}

/** The whole site as the pieces of a WXR file. Only a batch of rows is in memory at a time. */
export async function* exportWxr(store: ExportStore): AsyncGenerator<string> {
  let piece = '';
  for await (const part of parts(store)) {
    piece += part;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
    await breathe();
  }
  yield piece;
}

async function* parts(store: ExportStore): AsyncGenerator<string> {
  const { db } = store;
  const links = new WholeLinks(store);
  const menus = await db.kysely.selectFrom('menus').selectAll().orderBy('id').execute();
  const lastPostId = await lastId(db, 'posts');
  yield head(store);
  yield* authors(db);
  yield* termElements(store, links);
  const lastTermId = await lastId(db, 'terms');
  for (const menu of menus) yield menuTerm(menu, lastTermId);
  yield* postItems(store, links, lastPostId);
  for (const menu of menus) yield await menuItems(store, menu, lastPostId);
  const [items] = await db.all(sql<{ last: number | null }>`select max(id) as last from menu_items`);
  yield* acfItems(store, lastPostId + (items?.last ?? 0));
  yield '</channel>\n</rss>\n';
}

function head({ addresses, settings, definitions, schema, clock }: ExportStore): string {
  const home = addresses.origin + addresses.base;
  const patterns = ['post', 'page'].map((type) => [type, schema.type(type).permalink]);
  const carried: Carried = {
    types: definitions.types,
    taxonomies: definitions.taxonomies,
    fieldSets: definitions.fieldSets ?? [],
    settings: { ...settings, permalinks: { ...settings.permalinks, ...Object.fromEntries(patterns) } },
  };
  return [
    '<?xml version="1.0" encoding="UTF-8" ?>\n',
    '<rss version="2.0"\n',
    '  xmlns:excerpt="http://wordpress.org/export/1.2/excerpt/"\n',
    '  xmlns:content="http://purl.org/rss/1.0/modules/content/"\n',
    '  xmlns:dc="http://purl.org/dc/elements/1.1/"\n',
    '  xmlns:wp="http://wordpress.org/export/1.2/"\n',
    `  xmlns:quoin="${NAMESPACE}">\n<channel>\n`,
    elements('', {
      title: toHtml(settings.title),
      link: home,
      description: toHtml(settings.tagline),
      pubDate: clock().toUTCString().replace('GMT', '+0000'),
      language: settings.language,
      generator: 'Quoin',
    }),
    // WordPress's simplest parser takes no CDATA in these three.
    '<wp:wxr_version>1.2</wp:wxr_version>\n',
    ...['site', 'blog'].map((of) => `<wp:base_${of}_url>${attribute(home)}</wp:base_${of}_url>\n`),
    element(SITE, JSON.stringify(carried)),
  ].join('');
}

/** Every user, since a field or a comment may point at any. Roles and passwords stay behind. */
async function* authors(db: Database): AsyncGenerator<string> {
  for (let after = 0; ; ) {
    const rows = await db.all(sql<Omit<UserRow, 'password_hash'>>`
      select id, login, email, name, first_name, last_name, bio from users
      where id > ${after} order by id limit ${USERS_AT_ONCE}`);
    for (const { id, login, email, name, first_name, last_name, bio } of rows) {
      const names = {
        display_name: toHtml(name),
        first_name: toHtml(first_name),
        last_name: toHtml(last_name),
      };
      const xml = elements('wp:author_', { id, login, email, ...names }) + moreElement({ bio });
      // That parser also needs an author on one line.
      yield `<wp:author>${xml.replaceAll('\n', '')}</wp:author>\n`;
      after = id;
    }
    if (rows.length < USERS_AT_ONCE) return;
  }
}
