import type { StoredTaxonomy, StoredType } from '../schema/definitions.js';
import type { ImportCounts, ImportNote, ImportReport } from '../wordpress/import/report.js';

const number = (count: number): string => count.toLocaleString('en');
const section = (title: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? ['', title, ...lines.map((line) => `  ${line}`)] : [];

function counts({ posts, terms, authors, comments, menuItems }: ImportCounts): string[] {
  const rows = [
    ...Object.entries(posts),
    ...Object.entries(terms).map(([taxonomy, count]) => [`terms in ${taxonomy}`, count] as const),
    ...Object.entries({ comments, 'menu items': menuItems, authors }),
  ].filter(([, count]) => count > 0);
  const width = Math.max(...rows.map(([, count]) => number(count).length));
  return rows.map(([name, count]) => `${number(count).padStart(width)}  ${name}`);
}

function type({ name, public: isPublic, permalink, fields }: StoredType): string[] {
  const described = Object.entries(fields).map(
    ([key, field]) => `  ${key}: ${field.kind}${field.many ? ', many' : ''}${field.public ? ', public' : ''}`,
  );
  const more = described.length > 20 ? [`  and ${described.length - 20} more`] : [];
  return [`type ${name}, ${isPublic ? `at ${permalink}` : 'not public'}`, ...described.slice(0, 20), ...more];
}

function taxonomy({ name, public: isPublic, hierarchical, types }: StoredTaxonomy): string {
  const traits = [
    hierarchical && 'hierarchical',
    !isPublic && 'not public',
    types.length > 0 && `on ${types.join(', ')}`,
  ];
  return [`taxonomy ${name}`, ...traits].filter(Boolean).join(', ');
}

function note({ reason, count, examples }: ImportNote): string[] {
  const more = examples.length > 0 && count > examples.length ? ['  …'] : [];
  return [`${reason} (${number(count)})`, ...examples.map((example) => `  ${example}`), ...more];
}

export function formatReport({
  file,
  source,
  dryRun,
  added,
  alreadyThere,
  inferred,
  changed,
  leftOut,
}: ImportReport): string {
  const hasPrivateFields = inferred.types.some(
    (one) => one.public && Object.values(one.fields).some((field) => !field.public),
  );
  const settings = Object.entries(inferred.settings).flatMap(([name, value]) =>
    typeof value === 'object'
      ? Object.entries(value ?? {}).map(([key, one]) => `${name}.${key}: ${one}`)
      : `${name}: ${value}`,
  );
  return [
    `${dryRun ? 'Dry run of' : 'Imported'} ${file}${source && ` from ${source}`}.${dryRun ? ' Nothing was changed.' : ''}`,
    ...section(dryRun ? 'Would come in' : 'Came in', counts(added)),
    ...section('Here already', counts(alreadyThere)),
    ...section('Inferred', [
      ...inferred.types.flatMap(type),
      ...inferred.taxonomies.map(taxonomy),
      ...settings,
    ]),
    ...section('Changed', changed.flatMap(note)),
    ...section('Left out', leftOut.flatMap(note)),
    ...(hasPrivateFields
      ? ['', 'The inferred fields are private. To show them to visitors, import again with --public-fields.']
      : []),
  ].join('\n');
}
