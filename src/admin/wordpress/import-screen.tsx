import type { Html } from '../../kernel/html.js';
import { inEachLanguage } from '../../kernel/language.js';
import { t } from '../../kernel/translate.js';
import { screen } from '../frame/layout.js';
import { Heading, PostButton } from '../frame/parts.js';
import { adminLink, type Visit } from '../visit.js';
import { choicesInputs } from './choices.js';
import { isBusy, type StoredImport } from './imports.js';
import { reportCards } from './report.js';

export const IMPORT_PATH = '/tools/import';

const STAGES = inEachLanguage(() => ({
  checking: t('Checking the files'),
  storing: t('Storing the content'),
  media: t('Bringing the media'),
}));
const TITLES: Record<StoredImport['state'], string> = inEachLanguage(() => ({
  uploading: t('Import not uploaded'),
  checking: t('Preparing the preview'),
  refused: t('Import refused'),
  ready: t('Preview of the import'),
  running: t('Importing'),
  stopped: t('Import stopped'),
  done: t('Report of the import'),
}));

export const importLink = ({ admin }: Visit, id: number, ending = ''): string =>
  adminLink(admin, `${IMPORT_PATH}/${id}${ending}`);

function progressCard(visit: Visit, { id, state, outcome: { progress } }: StoredImport): Html {
  const percent = progress && Math.floor(progress.done * 100);
  return (
    <div class="card stack">
      <p role="status">{progress ? `${STAGES[progress.stage]}: ${percent}%` : t('Waiting to start')}</p>
      <progress value={percent} max={100} aria-label={t('Progress')} />
      <p class="help">
        {t('It goes on if you leave this screen, and within five minutes if the server restarts.')}
      </p>
      <div class="buttons">
        <PostButton action={importLink(visit, id, state === 'running' ? '/stop' : '/remove')} class="button">
          {state === 'running' ? t('Stop') : t('Cancel')}
        </PostButton>
      </div>
    </div>
  );
}

function startForm(visit: Visit, stored: StoredImport, error: string | undefined): Html {
  const { id, state, turn } = stored;
  const [heading, button] =
    state === 'ready'
      ? [t('Options'), t.context('verb', 'Import')]
      : state === 'stopped'
        ? [t('Options'), t('Go on')]
        : [t('Run it again'), t('Import again')];
  return (
    <form class="card stack import-options" method="post" action={importLink(visit, id)}>
      <h2>{heading}</h2>
      {state === 'done' && <p class="help">{t('That adds only what is missing, such as media files.')}</p>}
      <input type="hidden" name="turn" value={turn} />
      {choicesInputs(visit, stored, error)}
      <div class="buttons spread">
        <button type="submit" class={state === 'done' ? undefined : 'primary'}>
          {button}
        </button>
        <button type="submit" class="link" formaction={importLink(visit, id, '/remove')}>
          {state === 'ready' ? t('Discard') : t('Remove the upload and report')}
        </button>
      </div>
    </form>
  );
}

function summary(visit: Visit, { state, outcome: { error, report } }: StoredImport): Html {
  if (state === 'ready') return <p class="notice warn">{t('Nothing has been imported yet.')}</p>;
  if (state === 'done') {
    return (
      <div class="notice good" role="status">
        {report?.leftOut.length
          ? t('The import is done, apart from what is listed as left out.')
          : t('The import is done.')}
        <a href={visit.admin.addresses.link('/')}>{t('View the site')}</a>
      </div>
    );
  }
  return (
    <p class={`notice ${error ? 'bad' : 'warn'}`} role="alert">
      {error} {state === 'stopped' && t('What was stored stays, and going on doubles nothing.')}
      {state === 'uploading' && t('The upload is not complete.')}
    </p>
  );
}

function body(visit: Visit, stored: StoredImport, error: string | undefined): Html {
  const { state, outcome } = stored;
  if (isBusy(stored)) return <div class="narrow">{progressCard(visit, stored)}</div>;
  if (state === 'refused' || state === 'uploading') {
    return (
      <div class="narrow stack">
        {summary(visit, stored)}
        <div class="buttons">
          <PostButton action={importLink(visit, stored.id, '/remove')} class="primary">
            {t('Choose other files')}
          </PostButton>
        </div>
      </div>
    );
  }
  return (
    <div class="columns import-columns">
      <div class="stack">
        {summary(visit, stored)}
        {outcome.report && reportCards(visit, outcome.report)}
      </div>
      {startForm(visit, stored, error)}
    </div>
  );
}

/** An import at whichever step it is. `error` is what is wrong with the options that were sent. */
export async function importScreen(visit: Visit, stored: StoredImport, error?: string): Promise<Response> {
  const title = TITLES[stored.state];
  const source = stored.outcome.report?.source;
  const html = [
    <Heading title={title} />,
    <p class="help import-files">
      {source
        ? t('{files} from {source}', { files: stored.files.join(', '), source })
        : stored.files.join(', ')}
    </p>,
    body(visit, stored, error),
  ];
  const response = await screen(visit, title, html, { status: error ? 422 : 200 });
  if (isBusy(stored)) response.headers.set('refresh', '2');
  return response;
}
