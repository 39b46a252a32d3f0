import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { InvalidArgumentError, Option } from 'commander';
import { type OpenOptions, withState } from '../app/open.js';
import { messageOf, QuoinError } from '../kernel/errors.js';
import { DATE_ORDERS } from '../transfer/dates.js';
import { importSheet, type SheetOptions, type SheetReport } from '../transfer/import-sheet.js';
import { DECIMAL_MARKS } from '../transfer/numerals.js';
import { SheetError } from '../transfer/question.js';

export interface SheetFlags extends Omit<SheetOptions, 'columns' | 'as'> {
  readonly type?: string;
  readonly column?: SheetOptions['columns'];
  readonly json?: boolean;
}

const MAX_FAULTS_SHOWN = 100;

function addMeaning(text: string, earlier: [string, string][] = []): [string, string][] {
  const at = text.lastIndexOf('=');
  if (at < 1)
    throw new InvalidArgumentError('Write it like "Preis=price", or "Notes=" to leave a column out.');
  return [...earlier, [text.slice(0, at), text.slice(at + 1)]];
}

export const SHEET_OPTIONS = [
  new Option('--type <name>', "the type of a spreadsheet's posts"),
  new Option('--key <column>', 'the column that tells which post a row updates, or "none" (default: id)'),
  new Option('--column <heading=name>', 'what a heading means; may be repeated').argParser(addMeaning),
  new Option('--skip-invalid', 'import the valid rows though others are not'),
  new Option('--decimal <mark>', 'how 1.234 and 1,234 are read').choices(DECIMAL_MARKS),
  new Option('--date-order <order>', 'how 03/04/2026 is read').choices(DATE_ORDERS),
  new Option('--sheet <name>', "which of a workbook's sheets is read"),
];

export function isSpreadsheet(file: string, flags: SheetFlags): boolean {
  if (flags.type !== undefined) return true;
  if (/\.(csv|tsv|xlsx?|ods)$/i.test(file) || SHEET_OPTIONS.some((option) => option.attributeName() in flags))
    throw new QuoinError(`Name the type of the posts in ${basename(file)}, as in --type post.`);
  return false;
}

export async function importSpreadsheet(site: OpenOptions, file: string, flags: SheetFlags): Promise<void> {
  const name = basename(file);
  const bytes = await readFile(file).catch((error: NodeJS.ErrnoException) => {
    const fault =
      error.code === 'ENOENT' ? 'There is no such file.' : `It cannot be read: ${messageOf(error)}.`;
    throw new QuoinError(`${file}: ${fault}`);
  });
  const report = await withState(site, (store) =>
    importSheet(store, flags.type ?? '', bytes, { ...flags, columns: flags.column }),
  ).catch((error: unknown) => {
    throw error instanceof SheetError
      ? new QuoinError(`${name}: ${error.message} Nothing was imported.`)
      : error;
  });

  const { questions, problem, counts } = report;
  const isRefused = questions.length > 0 || problem !== null || (counts.failed > 0 && !flags.skipInvalid);
  if (flags.json) console.log(JSON.stringify(report, null, 2));
  for (const line of remarks(name, report)) console.error(line);
  if (isRefused) {
    const advice = counts.failed > 0 ? ' Put these rows right, or leave them out with --skip-invalid.' : '';
    throw new QuoinError(`Nothing was imported.${advice}`);
  }
  if (flags.json) return;
  console.log(
    `${counts.created} created, ${counts.updated} updated, ${counts.unchanged} unchanged, ${counts.failed} skipped.` +
      (report.written ? '' : ' This was a dry run, and nothing was changed.'),
  );
}

function remarks(name: string, { columns, questions, problem, faults }: SheetReport): string[] {
  const unused = columns.filter(({ key }) => key === null).map(({ heading }) => `"${heading}"`);
  return [
    ...(unused.length > 0
      ? [`${name}: left out ${unused.join(', ')}. To use one, give --column "HEADING=NAME".`]
      : []),
    ...(problem ? [`${name}: ${problem}`] : []),
    ...questions.flatMap(({ option, text, answers }) => {
      const flag = SHEET_OPTIONS.find((one) => one.attributeName() === option)?.long ?? `--${option}`;
      const choices = answers.map(
        ({ value, label }) => `  ${flag} ${/\s/.test(value) ? `"${value}"` : value}  (${label})`,
      );
      return [`${name}: ${text} Answer with one of:`, ...choices];
    }),
    ...faults
      .slice(0, MAX_FAULTS_SHOWN)
      .map(({ row, column, message }) => `${name}, row ${row}${column ? `, "${column}"` : ''}: ${message}`),
    ...(faults.length > MAX_FAULTS_SHOWN
      ? [`And ${faults.length - MAX_FAULTS_SHOWN} more, which --json lists.`]
      : []),
  ];
}
