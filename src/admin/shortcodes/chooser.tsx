import { cleanHtml } from '../../content/clean-html.js';
import { field } from '../../fields/catalogue.js';
import type { Values } from '../../fields/field.js';
import { labelOf, readFields } from '../../fields/field-set.js';
import { type Html, raw, renderHtml } from '../../kernel/html.js';
import { directionOf } from '../../kernel/language.js';
import { humanize } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { loadPosts } from '../../query/load.js';
import { renderText } from '../../web/text/render.js';
import { parseShortcodes, type ShortcodeUse } from '../../web/text/shortcode-parser.js';
import { givenAttributes, type Shortcode } from '../../web/text/shortcodes.js';
import { stylePath } from '../../web/themes/head.js';
import { mayEdit, neededForEditor } from '../edit/subject.js';
import { FORM, Form } from '../form/form.js';
import { htmlResponse } from '../frame/layout.js';
import { type AdminRoute, adminLink, type Visit } from '../visit.js';
import { writeShortcode } from './write.js';

/** The inputs of the dialog that are no attributes. An attribute's name has no space. */
const [INNER, OLD] = ['enclosed text', 'old text'];

/** The shortcode that a text is, if it is one and nothing else. */
function useIn({ admin }: Visit, text: string): ShortcodeUse | undefined {
  const pieces = parseShortcodes(text.trim(), (name) => admin.shortcodes.get(name) !== undefined).filter(
    (piece) => piece !== '',
  );
  return pieces.length === 1 && typeof pieces[0] === 'object' ? pieces[0] : undefined;
}

/** The shortcode in the theme's styles. Its scripts do not run, and its links and forms lead nowhere. */
async function preview({ admin, user, query }: Visit, text: string): Promise<Html> {
  const [found] = /^\d{1,15}$/.test(query.get('post') ?? '')
    ? await loadPosts(admin, [Number(query.get('post'))])
    : [];
  const clean = await cleanHtml(user, text, undefined);
  const content = await admin.languages.speak(undefined, () =>
    renderText(admin, clean, found && mayEdit(admin, user, found) ? found : undefined),
  );
  if (content.trim() === '') return <p class="help">{t('It shows nothing yet.')}</p>;
  const link = (path: string): string => admin.addresses.link(path);
  const added = (await renderHtml(await admin.bundles.tags('site', link))).replace(
    /<script.*?<\/script>/gs,
    '',
  );
  const page = (
    <html lang={admin.settings.language} dir={directionOf(admin.settings.language)}>
      <head>
        <title>{t('Preview')}</title>
        <link rel="stylesheet" href={link(stylePath(admin))} />
        {raw(added)}
      </head>
      <body inert>
        <div class="prose" style="padding: 1rem">
          {raw(content)}
        </div>
      </body>
    </html>
  );
  return (
    <iframe
      title={t('Preview')}
      sandbox="allow-same-origin"
      srcdoc={`<!doctype html>${await renderHtml(page)}`}
    />
  );
}

async function result(
  visit: Visit,
  name: string,
  shortcode: Shortcode,
  form: Form,
  values: Values,
  old?: ShortcodeUse,
): Promise<Html> {
  const { attributes, encloses } = shortcode;
  const faults = form.issues.map(({ path, message }) => {
    const key = path.split('.')[0] ?? '';
    const label = attributes[key] ? labelOf(key, attributes[key]) : '';
    return (
      <p class="error">{message.includes(label) ? message : t('{label}: {message}', { label, message })}</p>
    );
  });
  const inner = (values[INNER] as string | null | undefined) ?? (encloses ? '' : undefined);
  const text = faults.length === 0 ? writeShortcode(name, attributes, values, inner, old) : undefined;
  return (
    <div class="shortcode-result stack" data-text={text}>
      {text ? [<code>{text}</code>, await preview(visit, text)] : <div role="alert">{faults}</div>}
    </div>
  );
}

/** The content of the dialog in which a shortcode is chosen, filled in and seen. `old` is one that is being changed. */
async function chooser(visit: Visit): Promise<Response> {
  const { admin, query, entries } = visit;
  const source = entries.find(([key]) => key === OLD)?.[1] ?? '';
  const use = useIn(visit, source);
  const offered = admin.shortcodes
    .entries()
    .filter(([name, { isAlias }]) => !isAlias || name === use?.name)
    .map(([name, shortcode]) => ({ name, shortcode, label: t.label(shortcode.label ?? humanize(name)) }))
    .sort((a, b) => a.label.localeCompare(b.label));
  const chosen = offered.find(({ name }) => name === (query.get('name') ?? use?.name));
  const link = (name?: string): string => adminLink(admin, visit.path, { name, post: query.get('post') });

  let details: Html = <p class="help">{t('A shortcode puts a listing, a form or a field into the text.')}</p>;
  if (chosen) {
    const { name, shortcode, label } = chosen;
    const old = use?.name === name ? use : undefined;
    const hasInner = shortcode.encloses || old?.inner !== undefined;
    const fields = {
      ...shortcode.attributes,
      ...(hasInner && { [INNER]: field.longText({ label: t('Text inside') }) }),
    };
    const stored = old ? { ...givenAttributes(shortcode.attributes, old), [INNER]: old.inner } : {};
    const form = new Form(visit, fields, stored, { isVersioned: true });
    await form.receive();
    const part = await form.part();
    if (part) return part;
    const values = readFields(fields, { ...stored, ...form.changes() });
    const outcome = await result(visit, name, shortcode, form, values, old);
    // Faults stand in the preview's place, and are none while nothing has been typed.
    form.issues.length = 0;
    const shown = Object.keys(fields).filter((key) => !fields[key]?.options.hidden && !fields[key]?.compute);
    details = [
      <h3>{label}</h3>,
      shortcode.description && <p class="help">{t.label(shortcode.description)}</p>,
      shown.length > 0 && <div class="input-grid">{await form.rows(...shown)}</div>,
      outcome,
    ];
  }
  return htmlResponse(
    <form {...FORM} class="stack" action={link(chosen?.name)} data-replaces={use && ''}>
      <h2 id="chooser-title">{use ? t('Change the shortcode') : t('Insert a shortcode')}</h2>
      <input type="hidden" name={OLD} value={source} />
      <div class="shortcodes">
        <nav class="tabs" aria-label={t('Shortcodes')}>
          {offered.map(({ name, label }) => (
            <a href={link(name)} aria-current={name === chosen?.name ? 'true' : undefined} data-choose>
              {label}
            </a>
          ))}
        </nav>
        <div class="stack">{details}</div>
      </div>
      <div class="buttons">
        <button type="submit" class="primary" disabled={!chosen}>
          {use ? t('Change') : t('Insert')}
        </button>
        <button type="button" data-close="">
          {t('Cancel')}
        </button>
      </div>
    </form>,
  );
}

export const shortcodeRoutes: readonly AdminRoute[] = [
  { path: '/shortcodes', needs: neededForEditor, post: chooser },
];
