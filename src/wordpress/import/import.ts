import { basename } from 'node:path';
import { reserveIdsUpTo } from '../../db/sequences.js';
import { withoutKeeping } from '../../db/trial.js';
import type { MapReference } from '../../fields/field.js';
import type { Store } from '../../query/store.js';
import { type Definitions, writeDefinitions } from '../../schema/definitions.js';
import { withoutIndexes } from '../../schema/lookup-table.js';
import { writeSettings } from '../../schema/settings.js';
import { TextFile } from '../wxr/decode.js';
import { FileFault, ImportError } from '../wxr/errors.js';
import type { WxrItem } from '../wxr/records.js';
import { Scanner } from '../wxr/scanner.js';
import { importAuthors } from './authors.js';
import { inferDefinitions } from './infer.js';
import { tieLooseEnds } from './loose-ends.js';
import { importMenus } from './menus.js';
import { Plan } from './plan.js';
import { importPosts } from './posts.js';
import { type ImportReport, Tally } from './report.js';
import type { Run } from './run.js';
import { inferSettings } from './settings.js';
import { Spool } from './spool.js';
import { Survey } from './survey.js';
import { importTerms } from './terms.js';

// Fewer commits are faster, but the site's own saves wait for each.
const COMMIT_BYTES = 16_000_000;

/** How far an import is. The whole file is checked before any of it is stored. */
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

/** An export that has been read and found whole. */
export interface CheckedExport {
  readonly path: string;
  readonly survey: Survey;
  readonly posts: Spool<WxrItem>;
  readonly tally: Tally;
}

/** Reads a whole export, touching no site, and hands it to `use`. Throws an `ImportError` if it is not whole. */
export async function withExport<Result>(
  path: string,
  options: ImportOptions,
  use: (checked: CheckedExport) => Promise<Result>,
): Promise<Result> {
  const checked = { path, survey: new Survey(), posts: await Spool.open<WxrItem>(), tally: new Tally() };
  try {
    await read(checked, options).catch((error) => {
      if (!(error instanceof FileFault)) throw error;
      const place = `${basename(path)}${error.line ? `, line ${error.line}` : ''}`;
      throw new ImportError(`${place}: ${error.message} Nothing was imported.`);
    });
    return await use(checked);
  } finally {
    await checked.posts.close();
  }
}

async function read(
  { path, survey, posts, tally }: CheckedExport,
  { encoding, onProgress }: ImportOptions,
): Promise<void> {
  const [file, scanner] = [new TextFile(path, encoding), new Scanner()];
  for await (const chunk of file.chunks()) {
    await posts.add(survey.add(scanner.write(chunk)));
    onProgress?.({ stage: 'checking', done: Math.min(file.bytesRead / (file.size || 1), 1) });
  }
  await posts.add(survey.add(scanner.write('', true)));
  survey.checkVersion();
  file.checkEncoding();
  if (file.controlCharacters > 0) {
    tally.leftOut.add('Control characters, which XML cannot hold', undefined, file.controlCharacters);
  }
  if (file.unreadable > 0) {
    const example = `from line ${file.firstUnreadableLine}`;
    tally.changed.add('Characters that were unreadable in the file are \ufffd', example, file.unreadable);
  }
}

export function importExport(
  store: ImportStore,
  checked: CheckedExport,
  options: ImportOptions,
): Promise<ImportReport> {
  const work = (): Promise<ImportReport> => storeExport(store, checked, options);
  return options.dryRun ? withoutKeeping((trial) => store.write(trial), work) : work();
}

async function storeExport(
  store: ImportStore,
  checked: CheckedExport,
  options: ImportOptions,
): Promise<ImportReport> {
  const { path, survey, tally } = checked;
  const { run, inferred } = await store.write(() => prepare(store, survey, tally, options));
  const counts = new Map([...survey.types].map(([type, { count }]) => [store.schema.type(type), count]));
  await withoutIndexes(store.db, counts, () => storePosts(run, checked.posts, options));
  await store.write(async () => {
    await tieLooseEnds(run);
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
  const authors = await importAuthors(store, survey, tally);
  const follow: MapReference = ({ kind }, id) =>
    (kind === 'user' ? authors.byOldId.get(id) : plan.idOf(id)) ?? null;
  const terms = await importTerms(store, survey, follow, tally);
  return {
    run: { store, survey, plan, authors, terms, tally, follow },
    inferred: { ...definitions, settings },
  };
}

async function storePosts(run: Run, posts: Spool<WxrItem>, { onProgress }: ImportOptions): Promise<void> {
  const total = run.survey.roster.ids.length;
  const batches = posts.batches();
  let place = 0;
  while (place < total) {
    await run.store.write(async () => {
      for (let size = 0; size < COMMIT_BYTES && place < total; ) {
        const [items, bytes] = (await batches.next()).value as [WxrItem[], number];
        await importPosts(
          run,
          items.map((item) => ({ item, place: place++ })),
        );
        size += bytes;
      }
    });
    onProgress?.({ stage: 'storing', done: place / total });
  }
}
