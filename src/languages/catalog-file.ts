import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { GetTextTranslation, GetTextTranslations } from 'gettext-parser';
import { messageOf, QuoinError } from '../kernel/errors.js';
import { pluralRuleOf } from './plural-forms.js';

const require = createRequire(import.meta.url);

/** Loaded at the first catalog, which an English site never reads. */
export const gettext = (): typeof import('gettext-parser') => require('gettext-parser');

/** What one `.po` or `.mo` file translates. */
export interface CatalogFile {
  readonly isByModel: boolean;
  find(context: string, text: string, count?: number): string | undefined;
}

export const keyOf = (context: string | undefined, text: string): string =>
  context ? `${context}\x04${text}` : text;

export const isFuzzy = ({ comments }: GetTextTranslation): boolean => /\bfuzzy\b/.test(comments?.flag ?? '');

/** The entries of a file, without its header. */
export const entriesOf = (contexts: GetTextTranslations['translations'] = {}): GetTextTranslation[] =>
  Object.values(contexts)
    .flatMap((entries) => Object.values(entries))
    .filter(({ msgid }) => msgid !== '');

export const headerOf = ({ headers = {} }: GetTextTranslations, name: string): string | undefined =>
  Object.entries(headers).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];

/** An editor that saves in another encoding leaves the header as it was, so the bytes count for more. */
function decode(bytes: Buffer): string {
  const iconv: typeof import('iconv-lite') = require('iconv-lite');
  const start = bytes.subarray(0, 400);
  if (start.includes(0)) return iconv.decode(bytes, start.includes('\0\0\0') ? 'utf-32' : 'utf-16');
  if (isUtf8(bytes)) return bytes.toString().replaceAll('\ufeff', '');
  const latin = bytes.toString('latin1');
  const charset = /Content-Type:[^\n]*charset\s*=\s*([\w-]+)/i.exec(latin)?.[1] ?? 'UTF-8';
  if (/^(utf-?8|charset|(us-)?ascii)$/i.test(charset)) {
    const line = latin.split(/\r\n?|\n/).findIndex((one) => !isUtf8(Buffer.from(one, 'latin1'))) + 1;
    throw new QuoinError(`Line ${line} is not UTF-8. Save it as UTF-8, or name its charset in the header.`);
  }
  if (!iconv.encodingExists(charset)) throw new QuoinError(`Its charset "${charset}" is not known.`);
  return iconv.decode(bytes, /^(iso-?8859-1|latin-?1)$/i.test(charset) ? 'windows-1252' : charset);
}

function parsePo(bytes: Buffer): GetTextTranslations {
  // The last line end has the parser check the last word too.
  const text = `${decode(bytes).replace(/\r\n?/g, '\n').replaceAll('\x1a', '')}\n`;
  if (!/^[^\S\n]*msgid\b/m.test(text)) throw new QuoinError('It is no .po file: it has no "msgid".');
  try {
    return gettext().po.parse(text, { validation: true });
  } catch (error) {
    // An entry that lacks a plural form spoils only itself.
    if (error instanceof RangeError) return gettext().po.parse(text);
    throw error;
  }
}

/** The parser reads past the end of a file without a word. */
function parseMo(bytes: Buffer): GetTextTranslations {
  const magic = bytes.toString('hex', 0, 4);
  if (magic !== 'de120495' && magic !== '950412de')
    throw new QuoinError('It is no .mo file, or was changed as if it were text.');
  const at = (offset: number): number => {
    if (offset + 4 > bytes.length) return Infinity;
    return magic === 'de120495' ? bytes.readUInt32LE(offset) : bytes.readUInt32BE(offset);
  };
  for (let index = 0; index < at(8); index++)
    for (const entry of [at(12) + index * 8, at(16) + index * 8])
      if (bytes[at(entry) + at(entry + 4)] !== 0) throw new QuoinError('It is cut short or damaged.');
  const table = gettext().mo.parse(bytes, 'utf-8');
  const garbled = entriesOf(table.translations).find(({ msgstr }) => String(msgstr).includes('\ufffd'));
  if (garbled) throw new QuoinError(`The entry "${garbled.msgid}" is not in its charset, ${table.charset}.`);
  return table;
}

/** Reads a `.po`, `.pot` or `.mo` file. What it throws names the file and the cause. */
export function readTable(path: string): GetTextTranslations {
  try {
    const table = (/\.mo$/i.test(path) ? parseMo : parsePo)(readFileSync(path));
    pluralRuleOf(headerOf(table, 'Plural-Forms'));
    return table;
  } catch (error) {
    const cause = messageOf(error)
      .replace('Error parsing PO data: ', '')
      .replace(/[.;]?$/, '.');
    throw new QuoinError(`${path}: ${cause}`);
  }
}

export function readCatalogFile(path: string): CatalogFile {
  const table = readTable(path);
  const formOf = pluralRuleOf(headerOf(table, 'Plural-Forms'));
  const forms = new Map<string, readonly string[]>();
  for (const entry of entriesOf(table.translations))
    if (!isFuzzy(entry)) forms.set(keyOf(entry.msgctxt, entry.msgid), entry.msgstr ?? []);
  return {
    isByModel: headerOf(table, 'X-Model-Translated') === 'yes',
    find: (context, text, count) =>
      forms.get(keyOf(context, text))?.[count === undefined ? 0 : formOf(count)] || undefined,
  };
}
