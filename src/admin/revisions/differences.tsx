import { diffLines, diffWordsWithSpace } from 'diff';
import type { Snapshot } from '../../content/revisions.js';
import type { Field, Fields, Values } from '../../fields/field.js';
import { labelOf, readFields, referencesIn } from '../../fields/field-set.js';
import { fingerprintOf } from '../../fields/form/node.js';
import { holdsSecret } from '../../fields/options.js';
import { isRecord } from '../../kernel/check.js';
import { byId } from '../../kernel/collections.js';
import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import { linkRows } from '../../query/links.js';
import { undeclaredKeys } from '../../query/post.js';
import { termsById } from '../../query/terms.js';
import type { PostType } from '../../schema/post-type.js';
import { usersById } from '../../users/users.js';
import type { Admin } from '../visit.js';

type Pair<Value> = readonly [Value, Value];
type Texts = Readonly<Record<string, string>>;

const CONTEXT_LINES = 2;
// Past this, two texts have little in common, and finding it would take long.
const LIMIT = { maxEditLength: 2000 };

/** A snapshot as labelled texts. Of other posts only the published ones are named. */
async function describe(
  admin: Admin,
  type: PostType,
  snapshot: Snapshot,
): Promise<Map<string, [label: string, text: string]>> {
  const stored: Values = JSON.parse(snapshot.fields);
  const values = readFields(type.fields, stored);
  const references = referencesIn(type.fields, values);
  const ids = (...kinds: string[]): number[] =>
    references.filter(({ target }) => kinds.includes(target.kind)).map(({ id }) => id);
  const posts = byId(
    (await linkRows(admin, [...ids('post', 'media'), snapshot.image_id ?? 0])).filter(
      ({ status }) => status === 'publish',
    ),
  );
  const named = {
    user: byId(await usersById(admin, ids('user'))),
    term: byId(await termsById(admin, ids('term'))),
  };
  const terms = await termsById(admin, snapshot.termIds);
  const nameOf = (id: unknown, kind = 'post'): string =>
    `${(kind === 'user' || kind === 'term' ? named[kind].get(Number(id))?.name : posts.get(Number(id))?.title) ?? ''} #${id}`.trim();

  const linesOf = (fields: Fields, group: Values): string =>
    Object.entries(fields)
      .flatMap(([name, field]) =>
        textOf(field, group[name]) ? `${labelOf(name, field)}: ${textOf(field, group[name])}` : [],
      )
      .join('\n');
  function textOf(field: Field, value: unknown): string {
    const { inner, form } = field;
    if (Array.isArray(value)) return value.map((item) => textOf(field, item)).join(inner ? '\n\n' : '\n');
    if (value === null || value === undefined) return '';
    // Flexible rows hold a group for each layout.
    if (inner && isRecord(value))
      return linesOf((form.newRow && inner[String(value.layout)]?.inner) || inner, value);
    if (form.source) return nameOf(value, form.source.kind);
    // The mask alone would hide that it has changed.
    if (holdsSecret(field)) return `${field.toText(value)} (${fingerprintOf(value).slice(0, 3)})`;
    return isRecord(value)
      ? Object.values(value).join(' ')
      : typeof value === 'string'
        ? value
        : field.toText(value);
  }

  const rows: [string, string, string][] = [
    ['title', t('Title'), snapshot.title],
    ['content', t('Content'), snapshot.content],
    ['excerpt', t('Excerpt'), snapshot.excerpt],
    ['image', t('Featured image'), snapshot.image_id ? nameOf(snapshot.image_id) : ''],
    ...type.taxonomies.map(({ name, labels }): [string, string, string] => [
      `terms.${name}`,
      labels.plural,
      terms
        .filter((term) => term.taxonomy === name)
        .map((term) => term.name)
        .sort()
        .join(', '),
    ]),
    ...Object.entries(type.fields).map(([name, field]): [string, string, string] => [
      `fields.${name}`,
      labelOf(name, field),
      textOf(field, values[name]),
    ]),
    ...Object.entries(undeclaredKeys(type.fields, stored))
      .filter(([key]) => !key.startsWith('_'))
      .map(([key, value]): [string, string, string] => [
        `meta.${key}`,
        key,
        typeof value === 'string' ? value : JSON.stringify(value),
      ]),
  ];
  return new Map(rows.map(([key, label, text]) => [key, [label, text.replace(/\r\n?/g, '\n')]]));
}

function sides([before, after]: Pair<string>): Pair<Html> {
  const whole = [
    { value: before, removed: true, added: false },
    { value: after, removed: false, added: true },
  ];
  const changes = diffWordsWithSpace(before, after, LIMIT) ?? diffLines(before, after, LIMIT) ?? whole;
  const same = (text: string): string => {
    const lines = text.split('\n');
    return lines.length > CONTEXT_LINES * 2 + 3
      ? [...lines.slice(0, CONTEXT_LINES + 1), '⋯', ...lines.slice(-CONTEXT_LINES - 1)].join('\n')
      : text;
  };
  return [
    changes.map(({ value, added, removed }) => !added && (removed ? <del>{value}</del> : same(value))),
    changes.map(({ value, added, removed }) => !removed && (added ? <ins>{value}</ins> : same(value))),
  ];
}

/** What differs between two states of a post, side by side. `more` are further texts of each, by label. */
export async function differences(
  admin: Admin,
  type: PostType,
  snapshots: Pair<Snapshot>,
  headings: Pair<Html>,
  more?: Pair<Texts>,
): Promise<Html> {
  const [before, after] = [
    await describe(admin, type, snapshots[0]),
    await describe(admin, type, snapshots[1]),
  ];
  for (const [side, texts] of (more ?? []).entries()) {
    for (const [label, text] of Object.entries(texts)) (side ? after : before).set(label, [label, text]);
  }
  const rows = [...new Map([...before, ...after])].flatMap(([key, [label]]) => {
    const texts = [before.get(key)?.[1] ?? '', after.get(key)?.[1] ?? ''] as const;
    if (texts[0] === texts[1]) return [];
    return (
      <tr>
        <th scope="row">{label}</th>
        {sides(texts).map((side) => (
          <td>{side}</td>
        ))}
      </tr>
    );
  });
  if (rows.length === 0) return <p class="help">{t('Both are the same.')}</p>;
  return (
    <table class="differences">
      <thead>
        <tr>
          <th scope="col">{t('Part')}</th>
          {headings.map((heading) => (
            <th scope="col">{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>{rows}</tbody>
    </table>
  );
}
