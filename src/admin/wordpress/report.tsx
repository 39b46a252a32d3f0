import { own } from '../../kernel/check.js';
import { distinct } from '../../kernel/collections.js';
import type { Html } from '../../kernel/html.js';
import { humanize } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import type { ImportNote, ImportReport, Unrendered } from '../../wordpress/import/report.js';
import {
  countRows,
  describeFieldSet,
  describeFields,
  describeSettings,
  describeTaxonomy,
  describeType,
  describeUnrendered,
} from '../../wordpress/import/report-words.js';
import { editPath } from '../frame/navigation.js';
import { count } from '../frame/parts.js';
import { adminLink, type Visit } from '../visit.js';

function card(title: string, lines: readonly Html[], help?: string): Html {
  return (
    lines.length > 0 && (
      <section class="card import-notes" aria-label={title}>
        <h2>{title}</h2>
        {help && <p class="help">{help}</p>}
        {lines}
      </section>
    )
  );
}

/** A line that opens to show its items. */
function line(text: string, total: number | undefined, items: readonly Html[]): Html {
  const summary = [<span>{text}</span>, total !== undefined && <span class="badge">{count(total)}</span>];
  if (items.length === 0) return <div>{summary}</div>;
  return (
    <details>
      <summary>{summary}</summary>
      <ul>
        {items.map((item) => (
          <li>{item}</li>
        ))}
        {total !== undefined && total > items.length && (
          <li>{t('And {count} more.', { count: count(total - items.length) })}</li>
        )}
      </ul>
    </details>
  );
}

const note = ({ reason, count: total, examples }: ImportNote): Html => line(reason, total, examples);
const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

function counts({ admin: { schema } }: Visit, { added, alreadyThere, dryRun }: ImportReport): Html {
  const [fresh, old] = [new Map(countRows(added)), new Map(countRows(alreadyThere))];
  const labelOf = (name: string): string =>
    schema.types.get(name)?.labels.plural ??
    schema.taxonomies.get(name.replace(/^terms in /, ''))?.labels.plural ??
    own(
      {
        authors: t('Authors'),
        comments: t('Comments'),
        'menu items': t('Menu items'),
        'media files': t('Media files'),
      },
      name,
    ) ??
    humanize(name);
  const rows = distinct([...fresh.keys(), ...old.keys()]).map((name) => (
    <tr>
      <th scope="row">{labelOf(name)}</th>
      <td>{count(fresh.get(name) ?? 0)}</td>
      <td>{count(old.get(name) ?? 0)}</td>
    </tr>
  ));
  const table = (
    <table class="sheet import-counts">
      <thead>
        <tr>
          <th scope="col">{t('Kind')}</th>
          <th scope="col">{dryRun ? t('To add') : t('Added')}</th>
          <th scope="col">{t('Here already')}</th>
        </tr>
      </thead>
      <tbody>{rows}</tbody>
    </table>
  );
  return card(t('Content'), [
    rows.length > 0 ? table : <p class="help">{t('The files hold nothing to import.')}</p>,
  ]);
}

export function reportCards(visit: Visit, report: ImportReport): Html {
  const { dryRun, inferred, sampled } = report;
  const uses = (what: Unrendered): Html =>
    line(
      describeUnrendered(what),
      what.count,
      what.posts.map((post) => {
        const title = post.title || `${post.type} ${post.id}`;
        return dryRun ? title : <a href={adminLink(visit.admin, editPath(post))}>{title}</a>;
      }),
    );
  const settings = describeSettings(report);
  return [
    sampled !== undefined && (
      <p class="notice warn">
        {t(
          'All posts are counted, but comments and faults only for the first {sampled}. The report will have them all.',
          { sampled: count(sampled) },
        )}
      </p>
    ),
    counts(visit, report),
    card(t('Left out'), report.leftOut.map(note)),
    card(t('Changed'), report.changed.map(note)),
    card(
      t('Shortcodes and blocks that nothing renders'),
      report.unrendered.map(uses),
      t('They are kept, and work once a plugin adds them. The numbers count the posts that use them.'),
    ),
    card(t('Inferred'), [
      ...inferred.types.map((type) => line(capitalized(describeType(type)), undefined, describeFields(type))),
      ...inferred.taxonomies.map((taxonomy) => line(capitalized(describeTaxonomy(taxonomy)), undefined, [])),
      ...(inferred.fieldSets ?? []).map((set) =>
        line(capitalized(describeFieldSet(set)), undefined, describeFields(set)),
      ),
      ...(settings.length > 0 ? [line(t('Settings'), undefined, settings)] : []),
    ]),
  ];
}
