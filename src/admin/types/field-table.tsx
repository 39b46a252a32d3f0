import { innerOf, type StoredField } from '../../fields/catalogue.js';
import type { Fields } from '../../fields/field.js';
import { toList } from '../../kernel/check.js';
import type { Html } from '../../kernel/html.js';
import { inEachLanguage } from '../../kernel/language.js';
import { humanize } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { PostButton, table } from '../frame/parts.js';
import type { Admin } from '../visit.js';
import { allFields, fieldsIn, type Path } from './field-tree.js';
import { kindLabel } from './kinds.js';
import { type Stored, type Subject, subjectLink } from './subject.js';

const MARKS = inEachLanguage(() => ({
  required: t('Required'),
  many: t('Several'),
  public: t('Public'),
  searchable: t('Searchable'),
  hidden: t('Hidden'),
  showIf: t('Conditional'),
  showOn: t('On some posts'),
}));

const labelOf = (name: string, { label }: StoredField): string => t.label(String(label ?? humanize(name)));

function row(name: string, field: StoredField, head: Html, last: Html, depth = 0): Html {
  const marks = Object.entries(MARKS).filter(([option]) => field[option]);
  return (
    <tr style={`--depth: ${depth}`}>
      <th scope="row">{head}</th>
      <td>
        <code>{name}</code>
      </td>
      <td>
        <div class="marks">
          {kindLabel(field.kind)}
          {marks.map(([, mark]) => (
            <span class="badge">{mark}</span>
          ))}
        </div>
      </td>
      <td class="steps">{last}</td>
    </tr>
  );
}

function storedRow(admin: Admin, subject: Subject, stored: Stored, path: Path, field: StoredField): Html {
  const name = path.at(-1) ?? '';
  const [label, names] = [labelOf(name, field), Object.keys(fieldsIn(stored, path.slice(0, -1)))];
  const link = (rest = '', query = {}): string =>
    subjectLink(admin, subject, `/fields/${encodeURIComponent(path.join('.'))}${rest}`, query);
  const add = field.kind === 'flexible' ? t('Add layout') : t('Add field');
  const isAdrift =
    field.kind === 'relation' &&
    !toList(field.to).some((type) => type === 'any' || admin.schema.types.has(String(type)));
  const head = [
    <a href={link()}>{label}</a>,
    isAdrift && <small>{t('Not in use, since the type that it points at is gone.')}</small>,
    innerOf(field) && (
      <div class="actions">
        <a
          href={subjectLink(admin, subject, '/fields', { in: path.join('.') })}
          aria-label={
            field.kind === 'flexible'
              ? t('Add layout to {label}', { label })
              : t('Add field to {label}', { label })
          }
        >
          {add}
        </a>
      </div>
    ),
  ];
  const move = (to: string, sign: string, end: string | undefined): Html =>
    name === end ? (
      <span />
    ) : (
      <PostButton
        action={link('/move', { to })}
        class="icon-button"
        label={to === 'up' ? t('Move {label} up', { label }) : t('Move {label} down', { label })}
      >
        {sign}
      </PostButton>
    );
  const steps = (
    <div>
      {move('up', '↑', names[0])}
      {move('down', '↓', names.at(-1))}
      <a
        class="button icon-button"
        href={link('/delete')}
        aria-label={t('Remove {label}', { label })}
        title={t('Remove {label}', { label })}
      >
        ×
      </a>
    </div>
  );
  return row(name, field, head, steps, path.length - 1);
}

function declaredRows(fields: Fields, note: Html, depth = 0): Html[] {
  return Object.entries(fields).flatMap(([name, { kind, options, inner = {} }]) => {
    const field = { ...options, kind };
    return [
      row(name, field, labelOf(name, field), depth === 0 && note, depth),
      ...declaredRows(inner, note, depth + 1),
    ];
  });
}

/** The stored fields, which can be changed, and then those that code declares. */
export function fieldTable(admin: Admin, subject: Subject): Html {
  const { stored, declared, sort } = subject;
  const own = stored
    ? allFields(stored.fields).map(({ path, field }) => storedRow(admin, subject, stored, path, field))
    : [];
  const inCode = Object.entries(declared.fields).filter(
    ([name]) => !Object.hasOwn(stored?.fields ?? {}, name),
  );
  const empty = stored
    ? {
        type: t('No fields yet. Add one for each thing that its posts should hold.'),
        taxonomy: t('No fields yet. Add one for each thing that its terms should hold.'),
        user: t('No fields yet. Add one for each thing that its users should hold.'),
        settings: t('No fields yet. Add one for each thing that its pages should hold.'),
      }[sort]
    : t('It has no fields.');
  return table(
    [t('Label'), t('Name'), t('Kind'), <span class="unseen">{t('Steps')}</span>],
    [
      ...own,
      ...declaredRows(Object.fromEntries(inCode), stored && <span class="badge">{t('In code')}</span>),
    ],
    <p>{empty}</p>,
  );
}
