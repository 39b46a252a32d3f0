import type { Database } from '../../db/database.js';
import type { Tables } from '../../db/tables.js';
import type { ImportOptions, ImportProgress } from '../../wordpress/import/importer.js';
import type { ImportReport } from '../../wordpress/import/report.js';

export const KEPT_DAYS = 30;

/** What the user has chosen. `mediaDir` is from the site's folder. */
export type Choices = Omit<ImportOptions, 'dryRun' | 'sample' | 'signal' | 'onProgress'>;

export interface Outcome {
  /** The importers that the files go to. */
  readonly kinds?: readonly string[];
  readonly progress?: ImportProgress | undefined;
  /** The preview, or what the import has done up to now. */
  readonly report?: ImportReport | undefined;
  readonly error?: string | undefined;
}

/** An import in the admin. A job works on it while it is `checking` or `running`. */
export interface StoredImport extends Pick<Tables['imports'], 'id' | 'created_at' | 'turn'> {
  readonly state: 'uploading' | 'checking' | 'refused' | 'ready' | 'running' | 'stopped' | 'done';
  readonly files: readonly string[];
  readonly options: Choices;
  readonly outcome: Outcome;
}

export const isBusy = ({ state }: Pick<StoredImport, 'state'>): boolean =>
  state === 'checking' || state === 'running';

export async function findImport(db: Database, id: number): Promise<StoredImport | undefined> {
  const row = await db.kysely.selectFrom('imports').selectAll().where('id', '=', id).executeTakeFirst();
  if (!row) return undefined;
  const [files, options, outcome] = [row.files, row.options, row.outcome].map((json) => JSON.parse(json));
  return { ...row, state: row.state as StoredImport['state'], files, options, outcome };
}

/** Changes an import unless someone has started, stopped or removed it since it was read, and says whether it did. */
export async function changeImport(
  db: Database,
  { id, turn }: Pick<StoredImport, 'id' | 'turn'>,
  { options, outcome, ...plain }: Partial<Pick<StoredImport, 'state' | 'turn' | 'options' | 'outcome'>>,
): Promise<boolean> {
  const json = { options: options && JSON.stringify(options), outcome: outcome && JSON.stringify(outcome) };
  const update = db.kysely.updateTable('imports').set({ ...plain, ...json });
  return (await update.where((where) => where.and({ id, turn })).executeTakeFirst()).numUpdatedRows > 0n;
}

export function removeImport(db: Database, id: number): Promise<void> {
  return db.transaction(async () => {
    await db.kysely.deleteFrom('import_chunks').where('import_id', '=', id).execute();
    await db.kysely.deleteFrom('imports').where('id', '=', id).execute();
  });
}
