import type { MediaStore } from '../../content/media/placement.js';
import { reserveIdsUpTo } from '../../db/sequences.js';
import type { MapReference } from '../../fields/field.js';
import { t } from '../../kernel/translate.js';
import { type Definitions, writeDefinitions } from '../../schema/definitions.js';
import { withoutIndexes } from '../../schema/lookup-indexes.js';
import { writeSettings } from '../../schema/settings.js';
import { applyAcf } from '../acf/apply.js';
import { sourcesIn } from '../acf/arrival.js';
import type { WxrItem } from '../wxr/records.js';
import { importAuthors } from './authors.js';
import { inferableOf, takeCarried } from './carried.js';
import { convertersFilter } from './converters.js';
import type { ImportContext, Importer, ImportOptions } from './importer.js';
import { inferDefinitions } from './infer.js';
import { Localizer } from './localize.js';
import { tieLooseEnds } from './loose-ends.js';
import { importMedia } from './media/media.js';
import { importMenus } from './menus.js';
import { followMovedPosts } from './moved-posts.js';
import { Plan } from './plan.js';
import { countPosts, importPosts } from './posts.js';
import { type CheckedExport, readExport } from './read.js';
import type { Tally } from './report.js';
import type { Run } from './run.js';
import { inferSettings } from './settings.js';
import type { Spool } from './spool.js';
import type { Survey } from './survey.js';
import { importTerms } from './terms.js';
import type { Renderers } from './unrendered.js';

// Fewer commits are faster, but the site's own saves wait for each.
const COMMIT_BYTES = 16_000_000;

/** What an import needs of a site. */
export interface ImportStore extends MediaStore, Renderers {
  /** The stored definitions that no code has taken over. */
  readonly definitions: Definitions;
}

// Quoin's own importers report more than a plugin's can.
const tallyOf = (context: ImportContext): Tally => context.report as Tally;

export function wordPressImporter(store: ImportStore): Importer<CheckedExport> {
  return {
    label: t.later('WordPress export (.xml or .xml.gz)'),
    offers: ['publicFields', 'restoreDeleted', 'media'],
    accepts: ({ start }) => /<rss[\s>]/.test(start),
    read: async (files, context) =>
      readExport(files, context, tallyOf(context), await store.hooks.apply(convertersFilter, [])),
    store: (checked, context) => storeExport(store, checked, context),
    close: ({ posts }) => posts.close(),
  };
}

async function storeExport(
  store: ImportStore,
  checked: CheckedExport,
  context: ImportContext,
): Promise<void> {
  const { survey, posts, uploads } = checked;
  const { options } = context;
  const run = await store.write(() => prepare(store, survey, tallyOf(context), options));
  const counts = new Map([...survey.types].map(([type, { count }]) => [store.schema.type(type), count]));
  const total = survey.roster.ids.length;
  const tried = options.dryRun ? Math.min(options.sample ?? total, total) : total;
  await withoutIndexes(store.db, tried < total ? new Map() : counts, () =>
    storePosts(run, posts, tried, context),
  );
  if (tried < total) await countPosts(run, tried);
  await store.write(async () => {
    if (!options.dryRun) await store.db.run(store.db.syntax.analyze);
    await tieLooseEnds(run);
    await importMenus(run);
    await followMovedPosts(run);
  });
  if (uploads || options.downloadMedia) await importMedia(run, uploads, context);
}

/** Stores all that posts depend on. */
async function prepare(
  store: ImportStore,
  survey: Survey,
  tally: Tally,
  options: ImportOptions,
): Promise<Run> {
  const { publicFields = false, restoreDeleted = false } = options;
  const { db } = store;
  const plan = await Plan.make(db, survey, restoreDeleted);
  tally.addInferred(await takeCarried(store, survey.carried));
  const isAcfKey = await applyAcf(store, sourcesIn(survey, tally), options, tally, survey);
  const definitions = inferDefinitions(
    survey,
    { schema: store.schema, stored: inferableOf(store.definitions, survey.carried), publicFields, isAcfKey },
    tally,
  );
  const settings = await inferSettings(store, survey, plan);
  await store.reconfigure(async () => {
    await writeDefinitions(db, definitions);
    await writeSettings(db, settings);
  });
  tally.source = survey.oldSite.name;
  tally.addInferred(definitions);
  Object.assign(tally.inferred.settings, settings);

  await reserveIdsUpTo(db, 'comments', survey.lastCommentId);
  const authors = await importAuthors(store, survey, tally);
  const followPost: MapReference = ({ kind }, id) =>
    (kind === 'user' ? authors.byOldId(id) : plan.presentIdOf(id)) ?? null;
  const localizer = new Localizer(survey.oldSite, store.addresses.base, plan);
  const terms = await importTerms(store, survey, { follow: followPost, localizer }, tally);
  return { store, survey, plan, authors, terms, tally, follow: terms.follow, localizer };
}

async function storePosts(
  run: Run,
  posts: Spool<WxrItem>,
  total: number,
  { progress }: ImportContext,
): Promise<void> {
  const batches = posts.batches();
  let place = 0;
  while (place < total) {
    await run.store.write(async () => {
      for (let size = 0; size < COMMIT_BYTES && place < total; ) {
        const [items, bytes] = (await batches.next()).value as [WxrItem[], number];
        await importPosts(
          run,
          items.slice(0, total - place).map((item) => ({ item, place: place++ })),
        );
        size += bytes;
      }
    });
    await progress(place / total);
  }
}
