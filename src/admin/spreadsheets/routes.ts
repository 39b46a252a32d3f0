import { readFile } from 'node:fs/promises';
import { t } from '../../kernel/translate.js';
import { DATE_ORDERS } from '../../transfer/dates.js';
import { importSheet, type SheetOptions } from '../../transfer/import-sheet.js';
import { DECIMAL_MARKS } from '../../transfer/numerals.js';
import { SheetError } from '../../transfer/question.js';
import { typeOf } from '../edit/subject.js';
import { listPath } from '../frame/navigation.js';
import { redirect } from '../frame/notice.js';
import { type AdminRoute, adminLink, sentValue, type Visit } from '../visit.js';
import { previewScreen } from './preview.js';
import { resultScreen, summaryOf } from './result.js';
import { fingerprintOf, MAX_SHEET_MEGABYTES, type Upload, uploadScreen } from './upload.js';

async function uploadOf(visit: Visit): Promise<Upload> {
  const [file] = visit.files;
  const kept = Buffer.from(sentValue(visit, 'kept'), 'base64url');
  if (!file && kept.length === 0) throw new SheetError(t('Choose a file.'));
  if ((file?.size ?? kept.length) > MAX_SHEET_MEGABYTES * 1024 ** 2)
    throw new SheetError(
      t('The file is over {most} MB. Split it, or import it with quoin import.', {
        most: MAX_SHEET_MEGABYTES,
      }),
    );
  return file
    ? { name: file.name, bytes: await readFile(file.path) }
    : { name: sentValue(visit, 'name'), bytes: kept };
}

function choicesOf(visit: Visit): SheetOptions {
  const sent = (name: string): string | undefined => sentValue(visit, name) || undefined;
  const all = (name: string): string[] =>
    visit.entries.flatMap(([key, value]) => (key === name ? value : []));
  const meanings = all('meaning');
  return {
    encoding: sent('encoding'),
    sheet: sent('sheet'),
    decimal: DECIMAL_MARKS.find((mark) => mark === sent('decimal')),
    dateOrder: DATE_ORDERS.find((order) => order === sent('dateOrder')),
    key: sent('key'),
    columns: all('heading').map((heading, at) => [heading, meanings[at] ?? '']),
  };
}

async function receive(visit: Visit): Promise<Response> {
  const [{ admin, user }, type] = [visit, typeOf(visit)];
  const upload = await uploadOf(visit);
  const choices = choicesOf(visit);
  const wantsImport = sentValue(visit, 'intent') === 'import';
  // Nothing is written under choices whose outcome the user has not seen.
  const isPreviewed = sentValue(visit, 'previewed') === fingerprintOf(choices);
  const report = await importSheet(admin, type, upload.bytes, {
    ...choices,
    skipInvalid: sentValue(visit, 'skip') !== '',
    dryRun: !(wantsImport && isPreviewed),
    as: user,
  });
  if (!report.written) {
    const held = isPreviewed
      ? t('Nothing was imported.')
      : t('Nothing was imported yet: your choices changed. Look again.');
    return previewScreen(visit, upload, choices, report, wantsImport ? held : undefined);
  }
  if (report.faults.length > 0) return resultScreen(visit, upload, report);
  return redirect(
    admin,
    adminLink(admin, listPath(type)),
    t('{name} was imported: {report}.', { name: upload.name, report: summaryOf(report) }),
  );
}

export const spreadsheetRoutes: readonly AdminRoute[] = [
  {
    path: '/import/:type',
    needs: (visit) => [typeOf(visit).capabilities.edit, 'upload_files'],
    get: (visit: Visit) => uploadScreen(visit),
    post: (visit: Visit) =>
      receive(visit).catch((error: unknown) => {
        if (!(error instanceof SheetError)) throw error;
        return uploadScreen(visit, error.message);
      }),
  },
];
