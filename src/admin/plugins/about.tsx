import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import type { FoundPlugin } from './control.js';

/** A plugin's version, author and website, in one line. */
export function about({ version, author, homepage }: FoundPlugin, source?: string): Html {
  return [
    [version, author && t('by {author}', { author }), source].filter(Boolean).join(' · '),
    homepage && [
      ' · ',
      <a href={homepage} rel="noreferrer">
        {t('Website')}
      </a>,
    ],
  ];
}

export const refusalNotice = (message: string | undefined): Html =>
  message && (
    <p class="notice bad" role="alert">
      {message}
    </p>
  );
