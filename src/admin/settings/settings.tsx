import { updateSettings } from '../../content/settings.js';
import { field } from '../../fields/catalogue.js';
import type { Field, Values } from '../../fields/field.js';
import { labelOf } from '../../fields/field-set.js';
import { groupOf } from '../../fields/kinds/group.js';
import { distinct } from '../../kernel/collections.js';
import { DeclarationError, ValidationError } from '../../kernel/errors.js';
import type { Html } from '../../kernel/html.js';
import { readerLanguage } from '../../kernel/language.js';
import { DATE_FORMATS, formatLocalTime, TIME_FORMATS } from '../../kernel/time.js';
import { t } from '../../kernel/translate.js';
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

function fieldsOf({ settings, schema, languages: translated }: Admin): Record<string, Field> {
  const names = new Intl.DisplayNames(readerLanguage(), { type: 'language', languageDisplay: 'standard' });
  const tags = distinct([...LANGUAGES.split(' '), ...translated.available().map(({ tag }) => tag)]);
  const languages = tags.map((value) => ({ value, label: names.of(value) ?? value }));
  const zones = ['UTC', ...Intl.supportedValuesOf('timeZone')].map((value) => ({
    value,
    label: value.replaceAll('_', ' '),
  }));
  const dates = DATE_FORMATS.map((value) => ({
    value,
    label: formatLocalTime(EXAMPLE, { ...settings, dateFormat: value }, 'date'),
  }));
  const times = TIME_FORMATS.map((value) => {
    const time = formatLocalTime(EXAMPLE, { ...settings, timeFormat: value }, 'time');
    return { value, label: value === 'auto' ? t('{time} (as the language does)', { time }) : time };
  });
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
    title: line({ label: t('Title'), required: true }),
    tagline: line({ label: t('Tagline') }),
    language: options({
      label: t('Language'),
      options: languages.sort((a, b) => a.label.localeCompare(b.label, readerLanguage())),
      description: t(
        'The language of the site’s pages, and of the admin for those who have chosen no other.',
      ),
    }),
    timeZone: options({ label: t('Time zone'), options: zones }),
    dateFormat: options({ label: t('Date format'), options: dates }),
    timeFormat: options({ label: t('Time format'), options: times }),
    frontPage: field.relation('page', {
      label: t('Front page'),
      description: t('Without one, the site opens with the latest posts.'),
    }),
    postsPage: field.relation('page', {
      label: t('Posts page'),
      description: t('Lists the posts, once there is a front page.'),
    }),
    postsPerPage: field.integer({ label: t('Posts per page'), min: 1, max: 1000, required: true }),
    moderateComments: field.boolean({ label: t('Hold visitors’ comments for approval') }),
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
    return redirect(
      admin,
      adminLink(admin, '/settings'),
      admin.languages.speak(visit.user, () => t('Settings saved.')),
    );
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
              {String(value ?? '—')} <small>{t('set in the config')}</small>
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
    await section(t('General'), ['title', 'tagline', 'language']),
    await section(t('Dates and times'), ['timeZone', 'dateFormat', 'timeFormat']),
    await section(t('Reading'), ['frontPage', 'postsPage', 'postsPerPage', 'moderateComments']),
    await section(
      t('Permalinks'),
      Object.keys(all.permalinks?.inner ?? {}).map((type) => `permalinks.${type}`),
      [
        <datalist id="patterns">
          {PATTERNS.map((pattern) => (
            <option value={pattern} />
          ))}
        </datalist>,
        <p class="help">
          {t(
            'A pattern has %postname%, %pagename% (with its parents) or %post_id%, and may have %year%, %monthnum%, %day%, %author% or a taxonomy such as %category%. Old addresses that end in a slug keep leading to their posts.',
          )}
        </p>,
      ],
    ),
  ];
  const body = (
    <form {...FORM} class="narrow stack" action={adminLink(admin, '/settings')}>
      {DEFAULT_BUTTON}
      <div class="heading sticky">
        <h1>{t('Settings')}</h1>
        <button type="submit" class="primary">
          {t('Save settings')}
        </button>
      </div>
      {form.summary()}
      {sections}
    </form>
  );
  return screen(visit, t('Settings'), body, { status: form.status });
}

export const settingsRoutes: readonly AdminRoute[] = [
  { path: '/settings', needs: ['manage_options'], resumes: true, get: settingsScreen, post: settingsScreen },
];
