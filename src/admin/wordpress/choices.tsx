import { realpath, stat } from 'node:fs/promises';
import { relative, resolve } from 'node:path';
import type { Html } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import { isInside } from '../../wordpress/import/media/folder.js';
import { sentValue, type Visit } from '../visit.js';
import type { Choices, StoredImport } from './imports.js';

// Reaching the server's own disk and network is more than importing.
const runsTheServer = ({ user }: Visit): boolean => user.can('manage_options');

const offersOf = ({ admin }: Visit, { outcome }: StoredImport): string[] =>
  (outcome.kinds ?? []).flatMap((kind) => admin.importers.get(kind)?.offers ?? []);

/** What the form of options sent, and what is wrong with its folder. */
export async function sentChoices(
  visit: Visit,
  stored: StoredImport,
): Promise<{ choices: Choices; error?: string }> {
  const isTicked = (name: string): boolean => sentValue(visit, name) !== '';
  const typed = runsTheServer(visit) ? sentValue(visit, 'mediaDir').trim() : '';
  const choices = {
    encoding: stored.options.encoding,
    publicFields: isTicked('publicFields'),
    restoreDeleted: isTicked('restoreDeleted'),
    downloadMedia: isTicked('downloadMedia'),
    allowPrivateAddresses: runsTheServer(visit) && isTicked('allowPrivateAddresses'),
    mediaDir: typed || undefined,
  };
  if (!typed) return { choices };
  const top = await realpath(visit.admin.folder);
  const folder = await realpath(resolve(top, typed)).catch(() => undefined);
  if (folder && folder !== top && isInside(top, folder) && (await stat(folder)).isDirectory())
    return { choices: { ...choices, mediaDir: relative(top, folder) } };
  return {
    choices,
    error: t('The site’s folder has no folder “{typed}” in it. Copy it there first.', { typed }),
  };
}

/** The options that the importers of these files heed. */
export function choicesInputs(visit: Visit, stored: StoredImport, error?: string): Html {
  const [offers, { options }] = [offersOf(visit, stored), stored];
  const check = (name: keyof Choices, label: string): Html => (
    <label class="check">
      <input type="checkbox" name={name} checked={options[name] === true} /> {label}
    </label>
  );
  const content = [
    offers.includes('publicFields') && check('publicFields', t('Show the inferred fields to visitors')),
    offers.includes('restoreDeleted') &&
      check('restoreDeleted', t('Bring back imported posts that were deleted here')),
  ].filter(Boolean);
  return [
    content.length > 0 && (
      <fieldset class="input">
        <legend>{t('Content')}</legend>
        {content}
      </fieldset>
    ),
    offers.includes('media') && (
      <fieldset class="input">
        <legend>{t('Media')}</legend>
        {check('downloadMedia', t('Download the files from the old site'))}
        {runsTheServer(visit) && check('allowPrivateAddresses', t('Also if it is on a private network'))}
        <p class="help">
          {t('Files that you do not bring stay at their old addresses. You can bring them later.')}
        </p>
      </fieldset>
    ),
    offers.includes('media') && runsTheServer(visit) && (
      <div class="input">
        <label for="mediaDir">{t('Copied uploads folder')}</label>
        <input
          id="mediaDir"
          type="text"
          class="code"
          name="mediaDir"
          value={options.mediaDir ?? ''}
          autocapitalize="none"
          aria-describedby={error ? 'mediaDir-error mediaDir-help' : 'mediaDir-help'}
          aria-invalid={error ? 'true' : undefined}
        />
        {error && (
          <p id="mediaDir-error" class="error" role="alert">
            {error}
          </p>
        )}
        <p id="mediaDir-help" class="help">
          {t(
            'If you have copied the old site’s files into this site’s folder on the server, name the copy, such as wp-content. Only what is not in it is downloaded.',
          )}
        </p>
      </div>
    ),
  ];
}
