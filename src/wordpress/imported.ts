import type { Field } from '../fields/field.js';
import { numeralOf } from '../fields/kinds/number.js';
import { htmlToText } from '../kernel/text.js';
import { serialize } from './php.js';
import type { Meta } from './wxr/records.js';

/** WordPress keeps a list either as one serialized value or as a key that is repeated. */
export type ListForm = 'serialized' | 'repeated';

/** The meta that came under one key, and goes back for as long as the export would write `ours`. */
export interface KeptForm {
  readonly ours: string;
  readonly came: readonly string[];
  /** The ids in it that led nowhere. */
  readonly absent?: readonly (readonly [table: string, id: number])[];
}

/**
 * The column `imported` of a post or term: how its file had what Quoin stores in another form, so that an
 * export can give it back. A key is there only where the export would otherwise write something else.
 */
export interface Imported {
  guid?: string;
  pingStatus?: string;
  /** As HTML, like `alt`. */
  title?: string;
  alt?: string;
  slug?: [written: string, here: string];
  /** A date that was none. */
  date?: [written: string, here: string];
  /** An attachment's, where it was not `inherit`. */
  status?: string;
  /** Where an attachment's file was before it was brought here. */
  url?: string;
  /** By a field's path, without the numbers of rows. */
  lists?: Record<string, ListForm>;
  /** For the values of ACF's fields, by their keys in the meta. */
  forms?: Record<string, KeptForm>;
  /** For each link that was made to lead here, what stood in its places, in turn. */
  links?: Record<string, string[]>;
  /** Meta whose key means something else here. */
  meta?: Meta;
}

export const IMAGE_KEY = '_thumbnail_id';
export const TEMPLATE_KEY = '_wp_page_template';
export const ALT_KEY = '_wp_attachment_image_alt';
export const FILE_KEY = '_wp_attached_file';
export const DETAILS_KEY = '_wp_attachment_metadata';
export const FORMER_STATUS_KEY = '_wp_trash_meta_status';

export const importedOf = (row: { readonly imported?: string | null | undefined }): Imported =>
  JSON.parse(row.imported ?? '{}');

/** A value as the text of WordPress's meta. */
export function metaText(value: unknown): string {
  if (typeof value === 'boolean') return value ? '1' : '0';
  if (typeof value === 'number') return Number.isSafeInteger(value) ? String(value) : numeralOf(value);
  return typeof value === 'object' && value !== null ? serialize(value) : String(value ?? '');
}

/** Plugins serialize what is picked from a list, and repeat the key for what is typed. */
export const usualListForm = (field: Field): ListForm =>
  field.options.many && (field.form.source || 'choices' in field.options) ? 'serialized' : 'repeated';

// Anything else between angle brackets is a part of the title, as in List<String>.
const NOT_A_TITLE_TAG =
  /<(?!\/?(?:a|abbr|b|br|cite|code|del|em|font|i|img|ins|mark|p|s|small|span|strong|sub|sup|u)[\s/>])/gi;

/** Some exporters escape a title that WordPress had escaped already. */
export const plainTitle = (html: string): string =>
  htmlToText(html.replace(/&amp;(?=#?\w+;)/g, '&').replace(NOT_A_TITLE_TAG, '&lt;'));
