import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { reserveIdsUpTo } from '../../db/sequences.js';
import type { MapReference } from '../../fields/field.js';
import type { Store } from '../../query/store.js';
import { type Definitions, writeDefinitions } from '../../schema/definitions.js';
import { writeSettings } from '../../schema/settings.js';
import { TextFile } from '../wxr/decode.js';
import { FileFault, ImportError } from '../wxr/errors.js';
import { readEntries } from '../wxr/read.js';
import { toItem } from '../wxr/records.js';
import { importAuthors } from './authors.js';
import { inferDefinitions } from './infer.js';
import { importMenus } from './menus.js';
import { Plan } from './plan.js';
import { importPosts, type PlacedItem } from './posts.js';
import { type ImportReport, Tally } from './report.js';
import type { Run } from './run.js';
import { inferSettings } from './settings.js';
import { MENU_ITEM, Survey } from './survey.js';
import { importTerms } from './terms.js';

const BATCH_POSTS = 2000;
const BATCH_CHARACTERS = 4_000_000;

/** How far an import is. The file is read twice: to check it, and to store it. */
export interface ImportProgress {
  readonly stage: 'checking' | 'storing';
  /** From 0 to 1. */
  readonly done: number;
}

/** How to import a WordPress export. */
export interface ImportOptions {
  /** Makes the inferred fields public. */
  readonly publicFields?: boolean | undefined;
  /** Does everything, and then takes it back. */
  readonly dryRun?: boolean | undefined;
  /** The file's encoding, if it is neither UTF-8 nor declared in the file. */
  readonly encoding?: string | undefined;
  readonly onProgress?: ((progress: ImportProgress) => void) | undefined;
}

/** What an import needs of a site. */
export interface ImportStore extends Store {
  /** The stored definitions that no code has taken over. */
  readonly definitions: Definitions;
}

/** An export that has been read once and found whole. */
export interface CheckedExport {
  readonly path: string;
  readonly version: string;
  readonly survey: Survey;
  readonly tally: Tally;
}

const versionOf = (path: string): Promise<string> =>
  stat(path).then(
    ({ size, mtimeMs }) => `${size} ${mtimeMs}`,
    () => '',
  );

function explain(error: unknown, path: string, outcome: string): unknown {
  if (!(error instanceof FileFault)) return error;
  return new ImportError(
    `${basename(path)}${error.line ? `, line ${error.line}` : ''}: ${error.message} ${outcome}`,
  );
}

/** Reads a whole export without touching any site. Throws an `ImportError` if it cannot be imported. */
export async function checkExport(
  path: string,
  { encoding, onProgress }: ImportOptions,
): Promise<CheckedExport> {
  const [file, version, tally] = [new TextFile(path, encoding), await versionOf(path), new Tally()];
  try {
    const survey = await Survey.of(file, () =>
      onProgress?.({ stage: 'checking', done: file.bytesRead / (file.size || 1) }),
    );
    if (file.controlCharacters)
      tally.leftOut.add('Control characters, which XML cannot hold', undefined, file.controlCharacters);
    if (file.unreadable)
      tally.changed.add(
        'Characters that were unreadable in the file are \ufffd',
        `from line ${file.firstUnreadableLine}`,
        file.unreadable,
      );
    return { path, version, survey, tally };
  } catch (error) {
    throw explain(error, path, 'Nothing was imported.');
  }
}

class DryRunOver extends Error {}

export async function importExport(
  store: ImportStore,
  checked: CheckedExport,
  options: ImportOptions,
): Promise<ImportReport> {
  if (!options.dryRun) return storeExport(store, checked, options);
  let report: ImportReport | undefined;
  try {
    await store.write(async () => {
      report = await storeExport(store, checked, options);
      throw new DryRunOver();
    });
  } catch (error) {
    if (!(error instanceof DryRunOver)) throw error;
  }
  return report as ImportReport;
}

async function storeExport(
  store: ImportStore,
  checked: CheckedExport,
  options: ImportOptions,
): Promise<ImportReport> {
  const { path, survey, tally } = checked;
  if ((await versionOf(path)) !== checked.version) {
    throw explain(new FileFault('The file changed while it was being read.'), path, 'Nothing was imported.');
  }
  const { run, inferred } = await store.write(() => prepare(store, survey, tally, options));
  try {
    await storePosts(run, new TextFile(path, options.encoding), options);
  } catch (error) {
    throw explain(error, path, 'Import it again to bring in the rest.');
  }
  await store.write(async () => {
    await importMenus(run);
    await store.db.run(store.db.syntax.analyze);
  });
  const { added, alreadyThere, changed, leftOut } = tally;
  const about = { file: basename(path), source: survey.oldSite.name, dryRun: options.dryRun ?? false };
  return { ...about, added, alreadyThere, inferred, changed: changed.all, leftOut: leftOut.all };
}

/** Stores all that posts depend on. */
async function prepare(
  store: ImportStore,
  survey: Survey,
  tally: Tally,
  { publicFields = false }: ImportOptions,
): Promise<{ run: Run; inferred: ImportReport['inferred'] }> {
  const { db } = store;
  const plan = await Plan.make(db, survey.roster, survey.oldSite.name);
  const definitions = inferDefinitions(
    survey,
    { schema: store.schema, stored: store.definitions, publicFields },
    tally,
  );
  const settings = await inferSettings(store, survey, plan);
  await store.reconfigure(async () => {
    await writeDefinitions(db, definitions);
    await writeSettings(db, settings);
  });
  await reserveIdsUpTo(db, 'comments', survey.lastCommentId);
  const authors = await importAuthors(db, survey, tally);
  const follow: MapReference = ({ kind }, id) =>
    (kind === 'user' ? authors.byOldId.get(id) : plan.idOf(id)) ?? null;
  const terms = await importTerms(store, survey, follow, tally);
  return {
    run: { store, survey, plan, authors, terms, tally, follow },
    inferred: { ...definitions, settings },
  };
}

async function storePosts(run: Run, file: TextFile, { onProgress }: ImportOptions): Promise<void> {
  let batch: PlacedItem[] = [];
  let [place, characters] = [0, 0];
  const flush = async (): Promise<void> => {
    if (batch.length > 0) await importPosts(run, batch);
    [batch, characters] = [[], 0];
    onProgress?.({ stage: 'storing', done: file.bytesRead / file.size });
  };
  for await (const entries of readEntries(file)) {
    for (const item of entries.filter(({ name }) => name === 'item').map(toItem)) {
      if (item.type === MENU_ITEM) continue;
      if (item.id !== run.survey.roster.ids[place])
        throw new FileFault('The file changed while it was being read.', item.line);
      batch.push({ item, place: place++ });
      characters += item.meta.reduce((sum, [, value]) => sum + value.length, item.content.length);
    }
    if (batch.length >= BATCH_POSTS || characters >= BATCH_CHARACTERS) await flush();
  }
  await flush();
}
