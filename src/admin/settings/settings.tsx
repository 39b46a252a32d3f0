import { updateSettings } from '../../content/settings.js';
import { field } from '../../fields/catalogue.js';
import type { Field, Values } from '../../fields/field.js';
import { labelOf } from '../../fields/field-set.js';
import { groupOf } from '../../fields/kinds/group.js';
import { DeclarationError, ValidationError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { DATE_FORMATS, formatLocalTime, TIME_FORMATS } from '../../kernel/time.js';
import { readSettings, type Settings } from '../../schema/settings.js';
import { DEFAULT_BUTTON, FORM, Form } from '../form/form.js';
import { line, options } from '../form/inputs.js';
import { screen } from '../frame/layout.js';
import { redirect } from '../frame/notice.js';
import { type Admin, type AdminRoute, adminLink, type Visit } from '../visit.js';

const LANGUAGES =
  'ar bg ca cs da de el en en-AU en-GB en-US es es-MX et fa fi fr fr-CA he hi hr hu id it ja ko lt lv nb nl pl pt pt-BR ro ru sk sl sr sv th tr uk vi zh-CN zh-TW';
const PATTERNS = [
  '/%postname%/',
  '/%year%/%monthnum%/%day%/%postname%/',
  '/%year%/%monthnum%/%postname%/',
  '/%category%/%postname%/',
  '/archives/%post_id%',
];
const EXAMPLE = '2026-03-29T19:30:00';

function fieldsOf({ settings, schema }: Admin): Record<string, Field> {
  const names = new Intl.DisplayNames('en', { type: 'language', languageDisplay: 'standard' });
  const languages = LANGUAGES.split(' ').map((value) => ({ value, label: names.of(value) ?? value }));
  const zones = ['UTC', ...Intl.supportedValuesOf('timeZone')].map((value) => ({
    value,
    label: value.replaceAll('_', ' '),
  }));
  const dates = DATE_FORMATS.map((value) => ({
    value,
    label: formatLocalTime(EXAMPLE, { ...settings, dateFormat: value }, 'date'),
  }));
  const times = TIME_FORMATS.map((value) => ({
    value,
    label: `${formatLocalTime(EXAMPLE, { ...settings, timeFormat: value }, 'time')}${value === 'auto' ? ' (as the language does)' : ''}`,
  }));
  const patterns = schema
    .typesWhere((type) => type.public && type.name !== 'attachment')
    .map(({ name, labels }) => {
      const attributes: Record<string, string> = {
        class: 'code',
        spellcheck: 'false',
        ...(name === 'post' && { list: 'patterns' }),
      };
      return [name, line({ label: labels.plural, attributes })] as const;
    });
  return {
    title: line({ required: true }),
    tagline: line(),
    language: options({
      options: languages.sort((a, b) => a.label.localeCompare(b.label, 'en')),
      description: 'The language of your content and its dates.',
    }),
    timeZone: options({ options: zones }),
    dateFormat: options({ options: dates }),
    timeFormat: options({ options: times }),
    frontPage: field.relation('page', { description: 'Without one, the site opens with the latest posts.' }),
    postsPage: field.relation('page', { description: 'Lists the posts, once there is a front page.' }),
    postsPerPage: field.integer({ min: 1, max: 1000, required: true }),
    moderateComments: field.boolean({ label: 'Hold visitors’ comments for approval' }),
    permalinks: groupOf(Object.fromEntries(patterns)),
  };
}

async function save(admin: Admin, { permalinks, ...changes }: Values): Promise<true> {
  await updateSettings(admin, {
    ...changes,
    ...('tagline' in changes && { tagline: changes.tagline ?? '' }),
  } as Partial<Settings>);
  for (const [type, pattern] of Object.entries((permalinks ?? {}) as Values)) {
    // An emptied pattern goes back to the one that the type declares.
    const { [type]: _old, ...others } = (await readSettings(admin.db)).permalinks ?? {};
    await updateSettings(admin, {
      permalinks: pattern ? { ...others, [type]: String(pattern).trim() } : others,
    }).catch((error) => {
      if (!(error instanceof DeclarationError)) throw error;
      throw new ValidationError('A setting', [{ path: `permalinks.${type}`, message: error.message }]);
    });
  }
  return true;
}

async function settingsScreen(visit: Visit): Promise<Response> {
  const { admin } = visit;
  const { settings, schema, fixed } = admin;
  const all = fieldsOf(admin);
  const isFixed = (name: string): boolean =>
    name.startsWith('permalinks.')
      ? name.slice(11) in (fixed.permalinks ?? {})
      : name !== 'permalinks' && name in fixed;
  const permalinks = Object.fromEntries(
    [...schema.types.values()].map(({ name, permalink }) => [name, permalink]),
  );
  const form = new Form(
    visit,
    Object.fromEntries(Object.entries(all).filter(([name]) => !isFixed(name))),
    { ...settings, permalinks },
    { unchecked: ['permalinks'] },
  );
  if ((await form.receive()) && (await form.save((changes) => save(admin, changes))))
    return redirect(admin, adminLink(admin, '/settings'), 'Settings saved.');
  const part = await form.part();
  if (part) return part;

  async function section(title: string, names: readonly string[], more?: Html): Promise<Html> {
    const rows: Html[] = [];
    for (const name of names) {
      const [label, value] = all[name]
        ? [labelOf(name, all[name]), settings[name as keyof Settings]]
        : [name, permalinks[name.slice(11)]];
      rows.push(
        isFixed(name) ? (
          <p class="computed">
            <strong>{label}</strong>{' '}
            <span>
              {String(value ?? '—')} <small>set in the config</small>
            </span>
          </p>
        ) : (
          await form.rows(name)
        ),
      );
    }
    return (
      <section class="card stack">
        <h2>{title}</h2>
        {rows}
        {more}
      </section>
    );
  }
  const sections = [
    await section('General', ['title', 'tagline', 'language']),
    await section('Dates and times', ['timeZone', 'dateFormat', 'timeFormat']),
    await section('Reading', ['frontPage', 'postsPage', 'postsPerPage', 'moderateComments']),
    await section(
      'Permalinks',
      Object.keys(all.permalinks?.inner ?? {}).map((type) => `permalinks.${type}`),
      [
        <datalist id="patterns">
          {PATTERNS.map((pattern) => (
            <option value={pattern} />
          ))}
        </datalist>,
        <p class="help">
          A pattern has %postname%, %pagename% (with its parents) or %post_id%, and may have %year%,
          %monthnum%, %day%, %author% or a taxonomy such as %category%. Old addresses that end in a slug keep
          leading to their posts.
        </p>,
      ],
    ),
  ];
  const body = (
    <form {...FORM} class="narrow stack" action={adminLink(admin, '/settings')}>
      {DEFAULT_BUTTON}
      <div class="heading sticky">
        <h1>Settings</h1>
        <button type="submit" class="primary">
          Save settings
        </button>
      </div>
      {form.summary()}
      {sections}
    </form>
  );
  return screen(visit, 'Settings', body, { status: form.status });
}

export const settingsRoutes: readonly AdminRoute[] = [
  { path: '/settings', needs: ['manage_options'], resumes: true, get: settingsScreen, post: settingsScreen },
];
