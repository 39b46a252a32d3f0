import type { Fields } from '../../../fields/field.js';
import { mediaFields } from '../../../query/media.js';
import type { Part, PostType } from '../../../schema/post-type.js';
import type { ResolvedType, Schema } from '../../../schema/schema.js';
import type { Taxonomy } from '../../../schema/taxonomy.js';
import type { Actor } from '../../../users/roles.js';
import { oncePer, taxonomyBase } from '../bases.js';
import { fieldsWhere } from '../meta.js';
import { edits } from './access.js';

/** WordPress keeps a post's format as a term of this taxonomy, which an import brings along. */
export const FORMAT = { taxonomy: 'post_format', prefix: 'post-format-' };

// The keys and parameters that posts have of their own.
const TAKEN = new Set(
  `id date date_gmt guid modified modified_gmt password slug status type link title content excerpt author
  featured_media parent menu_order comment_status ping_status sticky template format meta acf permalink_template
  generated_slug description caption alt_text media_type mime_type media_details post source_url context page
  per_page offset search include exclude after before order orderby where force`.split(/\s+/),
);

/** What the posts of a type have in the API. */
export interface Parts {
  readonly type: ResolvedType;
  readonly isMedia: boolean;
  /** Only the posts of a blog are sticky and have a format. */
  readonly isBlog: boolean;
  readonly hasParent: boolean;
  /** Those under `meta`. An attachment's own have keys of their own. */
  readonly fields: Fields;
  /** Each with the key, and the parameter, that holds its terms. */
  readonly taxonomies: readonly {
    readonly taxonomy: Taxonomy;
    readonly base: string;
    readonly key: string;
  }[];
  has(part: Part): boolean;
}

export const partsOf = oncePer((type: ResolvedType, schema: Schema): Parts => {
  const isMedia = type.name === 'attachment';
  const taxonomies = type.taxonomies.filter(({ name }) => name !== FORMAT.taxonomy);
  return {
    type,
    isMedia,
    isBlog: type.name === 'post',
    hasParent: !isMedia && type.parents.length > 0,
    fields: isMedia ? fieldsWhere(type.fields, (_, name) => !Object.hasOwn(mediaFields, name)) : type.fields,
    taxonomies: taxonomies.map((taxonomy) => {
      const base = taxonomyBase(schema, taxonomy.name);
      return { taxonomy, base, key: TAKEN.has(base) ? `${base}_terms` : base };
    }),
    // WordPress gives pages an excerpt here, though not in its editor.
    has: (part) => type.supports.includes(part) || (part === 'excerpt' && type.name === 'page'),
  };
});

export const seesTerms = (actor: Actor, type: PostType, taxonomy: Taxonomy): boolean =>
  taxonomy.public || edits(actor, type);

/** WordPress calls a published attachment `inherit`. */
export const statusOut = ({ isMedia }: Parts, status: string): string =>
  isMedia && status === 'publish' ? 'inherit' : status;

export const statusIn = ({ isMedia }: Parts, status: string): string =>
  isMedia && status === 'inherit' ? 'publish' : status;

/** Spreads into an object only if the condition holds. The keys have to be optional ones. */
export const when = <Keys extends object>(condition: boolean, keys: Keys): Keys =>
  condition ? keys : ({} as Keys);
