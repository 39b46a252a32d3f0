import { QuoinError } from './errors.js';
import { t } from './translate.js';

/** The database is full, out of reach or damaged. A transaction that meets this is undone whole, even if it is caught. */
export class StorageError extends QuoinError {
  readonly kind: 'full' | 'lost' | 'damaged';

  constructor(kind: StorageError['kind'], message: string) {
    super(message);
    this.kind = kind;
  }
}

const isDiskFull = (error: unknown): boolean =>
  ['ENOSPC', 'EDQUOT', 'EFBIG'].includes((error as NodeJS.ErrnoException | undefined)?.code ?? '');

/** What a visitor or an editor is told of an error that lies in the site's storage, and not in code. */
export function outageOf(error: unknown): { status: number; code: string; message: string } | undefined {
  const kind = error instanceof StorageError ? error.kind : isDiskFull(error) ? 'full' : undefined;
  if (kind === 'full') {
    const message = t('The site’s disk is full, so this was not saved. Try again once there is room.');
    return { status: 507, code: 'storage_full', message };
  }
  const message =
    kind === 'lost'
      ? t('The site cannot reach its database. Try again in a moment.')
      : t('The site’s database is damaged. The details are in the site’s log.');
  return kind && { status: 503, code: 'database_unavailable', message };
}
