import { withState } from '../../src/app/open.js';
import { exportCsv } from '../../src/transfer/export-csv.js';
import { importSheet } from '../../src/transfer/import-sheet.js';
import { car, dealer } from './everything.js';

/** A site of cars, with its spreadsheets' import and export. */
export async function sheetSite(makeSite, config = { types: [car, dealer] }) {
  const site = await makeSite(config);
  const options = { folder: site.folder, databaseUrl: site.databaseUrl, config, clock: () => site.clock.now };
  return Object.assign(site, {
    read: (file, choices) =>
      withState(options, (store) => importSheet(store, 'car', Buffer.from(file), choices)),
    write: (query, choices) =>
      withState(options, async (store) => {
        let text = '';
        const all = { types: ['car'], status: 'any', orderBy: { id: 'asc' }, ...query };
        for await (const piece of exportCsv(store, all, choices)) text += piece;
        return text;
      }),
    cars: async () =>
      (await site.query('car', { status: 'any', orderBy: { id: 'asc' }, limit: 'all' })).posts,
  });
}
