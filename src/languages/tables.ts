// What is done with the content of gettext files: making a template, bringing a catalog up to it, and checking one.

import type { GetTextTranslation, GetTextTranslations } from 'gettext-parser';
import { distinct, groupBy } from '../kernel/collections.js';
import { PLACEHOLDER } from '../kernel/translate.js';
import { entriesOf, gettext, headerOf, isFuzzy, keyOf } from './catalog-file.js';
import type { Use } from './extract.js';

type Entry = GetTextTranslation;
type Table = GetTextTranslations;

const UTF_8 = { 'Content-Type': 'text/plain; charset=utf-8', 'Content-Transfer-Encoding': '8bit' };

const keyOfEntry = ({ msgctxt, msgid }: Entry): string => keyOf(msgctxt, msgid);
const byKey = (entries: readonly Entry[]): Map<string, Entry> =>
  new Map(entries.map((entry) => [keyOfEntry(entry), entry]));
const placeholdersIn = (text: string): string[] => text.match(PLACEHOLDER) ?? [];
const formsIn = (table: Table): number =>
  Number(/nplurals\s*=\s*(\d+)/.exec(headerOf(table, 'Plural-Forms') ?? '')?.[1] ?? 2);

const byContext = (entries: readonly Entry[]): Table['translations'] =>
  Object.fromEntries(
    [...groupBy(entries, ({ msgctxt = '' }) => msgctxt)].map(([context, all]) => [
      context,
      Object.fromEntries(all.map((entry) => [entry.msgid, entry])),
    ]),
  );

export const compile = (table: Table): string => `${gettext().po.compile(table, { foldLength: 0 })}`;

export function templateOf(domain: string, uses: readonly (Use & { readonly file: string })[]): Table {
  const entries = [...groupBy(uses, ({ context, text }) => keyOf(context, text)).values()].map(
    (all): Entry => {
      const { text, context } = all[0] as Use;
      const plural = all.find((use) => use.plural)?.plural;
      return {
        msgid: text,
        ...(context && { msgctxt: context }),
        ...(plural && { msgid_plural: plural }),
        msgstr: plural ? ['', ''] : [''],
        comments: {
          reference: distinct(all.map(({ file, line }) => `${file}:${line}`)).join('\n'),
          extracted: distinct(all.map(({ comment }) => comment)).join('\n'),
        },
      };
    },
  );
  const headers = { 'Project-Id-Version': domain, 'MIME-Version': '1.0', ...UTF_8 };
  return { charset: 'utf-8', headers, translations: byContext(entries) };
}

/**
 * A catalog with the template's texts, in its order. The translation of a text that is gone is kept as obsolete, and
 * comes back with the text. References lose their lines, or every change to the code would change every catalog.
 */
export function updated(catalog: Table, template: Table): Table {
  const old = byKey([...entriesOf(catalog.obsolete), ...entriesOf(catalog.translations)]);
  const entries = entriesOf(template.translations).map((wanted): Entry => {
    const had = old.get(keyOfEntry(wanted));
    old.delete(keyOfEntry(wanted));
    const forms = had?.msgstr ?? [];
    const isStale = had && forms.some(Boolean) && had.msgid_plural !== wanted.msgid_plural && !isFuzzy(had);
    const length = wanted.msgid_plural ? Math.max(formsIn(catalog), forms.length) : 1;
    return {
      ...wanted,
      msgstr: Array.from({ length }, (_, form) => forms[form] ?? ''),
      comments: {
        ...had?.comments,
        extracted: wanted.comments?.extracted ?? '',
        reference: distinct(wanted.comments?.reference?.replace(/:\d+$/gm, '').split('\n') ?? []).join('\n'),
        ...(isStale && { flag: distinct(['fuzzy', had.comments?.flag]).join(', ') }),
      },
    };
  });
  const gone = [...old.values()]
    .filter(({ msgstr }) => msgstr?.some(Boolean))
    .map((entry) => ({ ...entry, comments: { ...entry.comments, reference: '', extracted: '' } }));
  const header = catalog.translations['']?.[''] ?? { msgid: '', msgstr: [] };
  return {
    charset: 'utf-8',
    headers: { ...catalog.headers, ...UTF_8 },
    translations: byContext([header, ...entries]),
    obsolete: byContext(gone),
  };
}

export interface Findings {
  readonly total: number;
  /** The texts that would be shown in English. */
  readonly missing: readonly string[];
  /** A sentence for each translation that loses or invents a placeholder. */
  readonly faults: readonly string[];
}

export function findingsOf(catalog: Table, template: Table): Findings {
  const [have, wanted] = [byKey(entriesOf(catalog.translations)), entriesOf(template.translations)];
  const [missing, faults]: [string[], string[]] = [[], []];
  for (const source of wanted) {
    const entry = have.get(keyOfEntry(source));
    const name = `${JSON.stringify(source.msgid)}${source.msgctxt ? ` (${source.msgctxt})` : ''}`;
    const forms = entry && !isFuzzy(entry) ? (entry.msgstr ?? []).filter(Boolean) : [];
    if (forms.length < (source.msgid_plural ? formsIn(catalog) : 1)) missing.push(name);
    const known = placeholdersIn(
      `${source.msgid}${source.msgid_plural ? `${source.msgid_plural}{count}` : ''}`,
    );
    // A form that stands for one number, as in "a day", may do without the count.
    const needed = placeholdersIn(source.msgid).filter((one) => one !== '{count}' || !source.msgid_plural);
    const lost = needed.filter((one) => forms.some((form) => !form.includes(one)));
    if (source.msgid_plural?.includes('{count}') && forms.length > 0 && !String(forms).includes('{count}'))
      lost.push('{count}');
    const invented = forms.flatMap(placeholdersIn).filter((one) => !known.includes(one));
    if (lost.length > 0) faults.push(`${name} lacks ${distinct(lost).join(', ')}.`);
    if (invented.length > 0) faults.push(`${name} has no value for ${distinct(invented).join(', ')}.`);
  }
  return { total: wanted.length, missing, faults };
}
