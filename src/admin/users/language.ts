import type { Field } from '../../fields/field.js';
import { t } from '../../kernel/translate.js';
import { options } from '../form/inputs.js';
import type { Admin } from '../visit.js';

/** In itself, so that its speakers find it in an admin that they cannot read. */
function nameOf(tag: string): string {
  const name = new Intl.DisplayNames(tag, { type: 'language', languageDisplay: 'standard' }).of(tag) ?? tag;
  return name.charAt(0).toLocaleUpperCase(tag) + name.slice(1);
}

/** The choice of the languages that Quoin or the site has a catalog for. */
export function languageField({ languages, settings }: Admin): Field<string | null> {
  return options({
    label: t('Language'),
    description: t('Of the admin, and of mail from the site.'),
    none: t('The site’s: {language}', { language: nameOf(settings.language) }),
    options: languages.available().map(({ tag, isByModel }) => ({
      value: tag,
      label: isByModel ? t('{language} (model-translated)', { language: nameOf(tag) }) : nameOf(tag),
    })),
  });
}
