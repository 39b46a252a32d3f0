import type { StoredType } from '../schema/definitions.js';
import type { ImportCounts, ImportNote, ImportReport, Unrendered } from '../wordpress/import/report.js';
import {
  countRows,
  describeFieldSet,
  describeFields,
  describeSettings,
  describeTaxonomy,
  describeType,
  describeUnrendered,
  hasPrivateFields,
} from '../wordpress/import/report-words.js';

const number = (count: number): string => count.toLocaleString('en');
const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
const section = (title: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? ['', title, ...indented(lines)] : [];

function counts(given: ImportCounts): string[] {
  const rows = countRows(given);
  const width = Math.max(...rows.map(([, count]) => number(count).length));
  return rows.map(([name, count]) => `${number(count).padStart(width)}  ${name}`);
}

function withFields(title: string, stored: Pick<StoredType, 'fields'>): string[] {
  const fields = describeFields(stored);
  const more = fields.length > 20 ? [`and ${fields.length - 20} more`] : [];
  return [title, ...indented([...fields.slice(0, 20), ...more])];
}

function note({ reason, count, examples }: ImportNote): string[] {
  const more = examples.length > 0 && count > examples.length ? ['…'] : [];
  return [`${reason} (${number(count)})`, ...indented([...examples, ...more])];
}

function uses(what: Unrendered): string[] {
  const examples = what.posts
    .slice(0, 10)
    .map(({ type, id, title }) => `${type} ${id}${title && ` "${title}"`}`);
  return note({ reason: describeUnrendered(what), count: what.count, examples });
}

export function formatReport(report: ImportReport, { withMedia }: { withMedia: boolean }): string {
  const { file, source, dryRun, added, alreadyThere, inferred, changed, leftOut, unrendered } = report;
  const hints = [
    hasPrivateFields(report) &&
      'The inferred fields are private. To show them to visitors, import again with --public-fields.',
    !withMedia &&
      added.posts.attachment &&
      'The media files are still at the old site. To bring them, import again with --media-dir or --download-media.',
  ];
  return [
    `${dryRun ? 'Dry run of' : 'Imported'} ${file}${source && ` from ${source}`}.${dryRun ? ' Nothing was changed.' : ''}`,
    ...section(dryRun ? 'Would come in' : 'Came in', counts(added)),
    ...section('Here already', counts(alreadyThere)),
    ...section('Inferred', [
      ...inferred.types.flatMap((type) => withFields(describeType(type), type)),
      ...inferred.taxonomies.flatMap((one) =>
        withFields(describeTaxonomy(one), { fields: one.fields ?? {} }),
      ),
      ...(inferred.fieldSets ?? []).flatMap((set) => withFields(describeFieldSet(set), set)),
      ...describeSettings(report),
    ]),
    ...section('Changed', changed.flatMap(note)),
    ...section('Left out', leftOut.flatMap(note)),
    ...section('Nothing renders these', unrendered.flatMap(uses)),
    ...hints.flatMap((hint) => (hint ? ['', hint] : [])),
  ].join('\n');
}
