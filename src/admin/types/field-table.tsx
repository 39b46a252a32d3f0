import { innerOf, type StoredField } from '../../fields/catalogue.js';
import type { Fields } from '../../fields/field.js';
import { toList } from '../../kernel/check.js';
import type { Html } from '../../kernel/html.js';
import { humanize } from '../../kernel/text.js';
import { PostButton, table } from '../frame/parts.js';
import type { Admin } from '../visit.js';
import { allFields, fieldsIn, type Path } from './field-tree.js';
import { kindLabel } from './kinds.js';
import { HOLDERS, type Stored, type Subject, subjectLink } from './subject.js';

const MARKS = {
  required: 'Required',
  many: 'Several',
  public: 'Public',
  searchable: 'Searchable',
  hidden: 'Hidden',
  showIf: 'Conditional',
  showOn: 'On some posts',
};

const labelOf = (name: string, { label }: StoredField): string => String(label ?? humanize(name));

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
  const add = field.kind === 'flexible' ? 'Add layout' : 'Add field';
  const isAdrift =
    field.kind === 'relation' &&
    !toList(field.to).some((type) => type === 'any' || admin.schema.types.has(String(type)));
  const head = [
    <a href={link()}>{label}</a>,
    isAdrift && <small>Not in use, since the type that it points at is gone.</small>,
    innerOf(field) && (
      <div class="actions">
        <a
          href={subjectLink(admin, subject, '/fields', { in: path.join('.') })}
          aria-label={`${add} to ${label}`}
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
      <PostButton action={link('/move', { to })} class="icon-button" label={`Move ${label} ${to}`}>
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
        aria-label={`Remove ${label}`}
        title={`Remove ${label}`}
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
    ? `No fields yet. Add one for each thing that its ${HOLDERS[sort]}s should hold.`
    : 'It has no fields.';
  return table(
    ['Label', 'Name', 'Kind', <span class="unseen">Steps</span>],
    [...own, ...declaredRows(Object.fromEntries(inCode), stored && <span class="badge">In code</span>)],
    <p>{empty}</p>,
  );
}
