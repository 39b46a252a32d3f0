import { NotFoundError, QuoinError } from '../../kernel/errors.js';
import { t } from '../../kernel/translate.js';
import { screen } from '../frame/layout.js';
import { redirect } from '../frame/notice.js';
import { adminLink, type Visit } from '../visit.js';
import { refusalNotice } from './about.js';

function specOf({ query }: Visit): string {
  if (!query.get('name')) throw new NotFoundError(t('There is nothing at this address.'));
  return [query.get('name'), query.get('version')].filter(Boolean).join('@');
}

export function askToInstall(visit: Visit, refusal?: string): Promise<Response> {
  const question = t('Install {name}?', { name: specOf(visit) });
  const body = (
    <form class="card narrow stack" method="post">
      <h1>{question}</h1>
      {refusalNotice(refusal)}
      <p>
        {t(
          'A plugin runs with the server’s rights: it can read the database and the site’s files, and reach the network. Install only code that you trust.',
        )}
      </p>
      <p>{t('Installing can take a minute. A new plugin does not run until you activate it.')}</p>
      <div class="buttons">
        <button type="submit" class="primary">
          {t('Install')}
        </button>
        <a class="button" href={adminLink(visit.admin, '/plugins/add')}>
          {t('Cancel')}
        </a>
      </div>
    </form>
  );
  return screen(visit, question, body, { status: refusal ? 422 : 200 });
}

export async function install(visit: Visit): Promise<Response> {
  const [{ admin, user }, spec] = [visit, specOf(visit)];
  try {
    const { name, version } = await admin.plugins.registry.add(spec);
    const status = (await admin.plugins.list()).find((one) => one.name === name)?.status;
    const message =
      status === 'active'
        ? t('{name} {version} is installed. Deactivate and activate it to run this version.', {
            name,
            version,
          })
        : status === 'always'
          ? t('{name} {version} is installed. Restart the site to run this version.', { name, version })
          : t('{name} {version} is installed. Activate it to use it.', { name, version });
    return redirect(
      admin,
      adminLink(admin, user.can('activate_plugins') ? '/plugins' : '/plugins/add'),
      message,
    );
  } catch (error) {
    if (!(error instanceof QuoinError)) throw error;
    return askToInstall(visit, error.message);
  }
}
