import type { Html } from '../../kernel/html.js';
import { shorten } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import type { Column } from '../../transfer/column.js';
import { columnsOf } from '../../transfer/columns.js';
import { NO_KEY, type SheetOptions, type SheetReport } from '../../transfer/import-sheet.js';
import type { Question } from '../../transfer/question.js';
import { typeOf } from '../edit/subject.js';
import { adminLink, type Visit } from '../visit.js';
import { faultsSection, section, summaryOf } from './result.js';
import { fingerprintOf, importScreen, type Upload } from './upload.js';

const MAX_FAULTS = 200;
const MAX_CHANGES = 20;

const brief = (text: string): string => (text.length > 60 ? `${shorten(text, 59)}…` : text);

function questionCard({ option, text, answers }: Question): Html {
  return (
    <div class="card">
      <fieldset class="input">
        <legend>{text}</legend>
        {answers.map(({ value, label }) => (
          <label class="check">
            <input type="radio" name={option} value={value} required /> {label}
          </label>
        ))}
      </fieldset>
    </div>
  );
}

function columnsSection(all: readonly Column[], { columns }: SheetReport): Html {
  const rows = columns.map(({ heading, key, example }) => [
    heading || t('(no heading)'),
    <span class="help">{brief(example)}</span>,
    <>
      <input type="hidden" name="heading" value={heading} />
      <select
        name="meaning"
        aria-label={heading ? t('Import {heading} as', { heading }) : t('Import this column as')}
        class={key ? undefined : 'unused'}
      >
        <option value="">{t('Leave out')}</option>
        {all
          .filter((column) => column.key === key || (heading !== '' && !column.isComputed))
          .map((column) => (
            <option value={column.key} selected={column.key === key}>
              {column.isComputed ? t('{label} (computed, left out)', { label: column.label }) : column.label}
            </option>
          ))}
      </select>
    </>,
  ]);
  return section(t('Columns'), [t('In the file'), t('Example'), t('Import as')], rows);
}

function keyInput(all: readonly Column[], report: SheetReport): Html {
  const keys = all.filter(({ key, queryKey }) => queryKey && report.columns.some((one) => one.key === key));
  return (
    <div class="input">
      <label for="key">{t('Update existing posts by')}</label>
      <select id="key" name="key" aria-describedby="key-help">
        <option value={NO_KEY}>{t('Nothing: add every row')}</option>
        {keys.map(({ key, label }) => (
          <option value={key} selected={key === report.key}>
            {label}
          </option>
        ))}
      </select>
      <p id="key-help" class="help">
        {t('In a row that updates a post, an empty cell empties the field.')}
      </p>
    </div>
  );
}

function changesSection({ rows }: SheetReport): Html {
  const changed = rows
    .filter(({ outcome }) => outcome === 'created' || outcome === 'updated')
    .map(({ row, title, outcome, changes }) => [
      row,
      brief(title) || t('(no title)'),
      outcome === 'created' ? t('Add') : t('Update {changes}', { changes: changes.join(', ') }),
    ]);
  return section(t('Changes'), [t('Row'), t('Title'), t('What happens')], changed, MAX_CHANGES);
}

/** What the import would do, with all that the user can answer or change. `held` says why it was not done. */
export function previewScreen(
  visit: Visit,
  upload: Upload,
  choices: SheetOptions,
  report: SheetReport,
  held?: string,
): Promise<Response> {
  const { questions, problem, counts, columns } = report;
  const all = columnsOf(visit.admin, typeOf(visit));
  const { encoding, sheet, decimal, dateOrder } = choices;
  const shown: SheetOptions = {
    ...choices,
    key: report.key ?? NO_KEY,
    columns: columns.map(({ heading, key }) => [heading, key ?? '']),
  };
  const hidden = { encoding, sheet, decimal, dateOrder, name: upload.name, previewed: fingerprintOf(shown) };
  const changes = counts.created + counts.updated;
  const tone = problem || counts.failed > 0 ? 'bad' : questions.length > 0 || held ? 'warn' : 'good';
  const state =
    problem ?? (questions.length > 0 ? t('Your answer is needed to read it.') : `${summaryOf(report)}.`);

  const form = (
    <form class="stack sheet-import" method="post" enctype="multipart/form-data">
      <div class={`notice ${tone}`} role="status">
        {upload.name}: {state} {held ?? t('Nothing has been saved yet.')}
      </div>
      {questions.map(questionCard)}
      {faultsSection(t('Errors'), report, MAX_FAULTS)}
      {columnsSection(all, report)}
      {changesSection(report)}
      <div class="card stack">
        {columns.length > 0 && keyInput(all, report)}
        {counts.failed > 0 && changes > 0 && (
          <label class="check">
            <input type="checkbox" name="skip" value="true" required />{' '}
            {t.plural(counts.failed, 'Skip the {count} row with errors', 'Skip the {count} rows with errors')}
          </label>
        )}
        <div class="buttons">
          {changes > 0 && (
            <button type="submit" class="primary" name="intent" value="import">
              {t.plural(changes, 'Import {count} row', 'Import {count} rows')}
            </button>
          )}
          <button
            type="submit"
            class={changes > 0 ? undefined : 'primary'}
            formnovalidate={questions.length === 0}
          >
            {questions.length > 0 ? t('Continue') : t('Preview again')}
          </button>
          <a href={adminLink(visit.admin, visit.path)}>{t('Choose another file')}</a>
        </div>
      </div>
      {Object.entries(hidden).map(
        ([name, value]) => value && <input type="hidden" name={name} value={value} />,
      )}
      <input type="hidden" name="kept" value={upload.bytes.toString('base64url')} />
    </form>
  );
  return importScreen(visit, form, held ? 422 : 200);
}
