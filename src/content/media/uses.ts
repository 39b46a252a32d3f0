import { type Sql, sql } from '../../db/sql.js';
import type { PostRow } from '../../db/tables.js';
import { referencesIn } from '../../fields/field-set.js';
import type { Media } from '../../fields/media.js';
import { decodePercent, escapeRegExp } from '../../kernel/text.js';
import type { Store } from '../../query/store.js';

/** A post that uses a file: as its featured image, in a field, or in its content. */
export interface MediaUse {
  readonly id: number;
  readonly how: 'image' | 'field' | 'content';
}

const MAX_USES = 100;
const PAGE = 200;

type Candidate = Pick<PostRow, 'id' | 'type' | 'image_id' | 'fields' | 'content'>;

/** The newest 100 posts, of any status, that use a file. Each is listed once. It reads through all posts. */
export async function usesOf(store: Store, media: Media): Promise<MediaUse[]> {
  const addresses = addressesOf(media);
  const inContent = contentPattern(media.id, addresses);
  function howUsed({ type, image_id, fields, content }: Candidate): MediaUse['how'] | undefined {
    if (image_id === media.id) return 'image';
    const references = referencesIn(store.schema.type(type).fields, JSON.parse(fields));
    if (references.some(({ target, id }) => target.kind === 'media' && id === media.id)) return 'field';
    return inContent.test(content) ? 'content' : undefined;
  }

  const uses: MediaUse[] = [];
  for (let before = Number.MAX_SAFE_INTEGER; uses.length < MAX_USES; ) {
    const rows = await store.db.all(sql<Candidate>`
      select id, type, image_id, fields, content from posts
      where id < ${before} and id <> ${media.id} and (${mayUse(store, media.id, addresses)})
      order by id desc limit ${PAGE}`);
    for (const row of rows) {
      const how = store.schema.types.has(row.type) && howUsed(row);
      if (how) uses.push({ id: row.id, how });
      before = row.id;
    }
    if (rows.length < PAGE) break;
  }
  return uses.slice(0, MAX_USES);
}

/** The file's addresses as content may spell them: encoded or not, and with either scheme. */
function addressesOf(media: Media): string[] {
  const urls = [media, ...media.sizes].map(({ url }) => url.replace(/^https?:/, ''));
  return [...new Set(urls.flatMap((url) => [url, decodePercent(url).replaceAll('\0', '')]))];
}

function contentPattern(id: number, addresses: readonly string[]): RegExp {
  const forms = [
    `(?:${addresses.map(escapeRegExp).join('|')})(?![\\w-]|\\.\\w)`,
    `\\bwp-image-${id}(?!\\d)`,
    `\\[(?:gallery|playlist)\\s[^\\][]*?\\b(?:ids|include)\\s*=\\s*["']?(?:[\\d\\s,]*[\\s,])?${id}(?!\\d)`,
  ];
  return new RegExp(forms.join('|'));
}

/** A cheap test that every use passes, so that few posts have to be parsed. */
function mayUse({ db }: Store, id: number, addresses: readonly string[]): Sql {
  const has = (column: 'fields' | 'content', text: string): Sql => db.syntax.contains(sql.ref(column), text);
  const any = (tests: readonly Sql[]): Sql => sql`(${sql.join(tests, sql` or `)})`;
  const inJson = [`:${id},`, `:${id}}`, `[${id},`, `[${id}]`, `,${id},`, `,${id}]`, `"${id}"`];
  const stems = new Set(addresses.map((address) => address.replace(/(?:-\d+x\d+)?\.\w+$/, '')));
  const hasId = (column: 'fields' | 'content'): Sql => has(column, String(id));
  const byId = [`wp-image-${id}`, '[gallery', '[playlist'];
  return any([
    sql`image_id = ${id}`,
    sql`(${hasId('fields')} and ${any(inJson.map((text) => has('fields', text)))})`,
    sql`(${hasId('content')} and ${any(byId.map((text) => has('content', text)))})`,
    ...[...stems].map((stem) => has('content', stem)),
  ]);
}
