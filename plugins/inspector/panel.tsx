import type { Html, Trace } from 'quoin';
import { t } from './translate.js';

const ms = (time: number): string => `${time.toFixed(time < 10 ? 2 : 0)} ms`;
const timeOf = (steps: readonly { time: number }[]): number => steps.reduce((sum, { time }) => sum + time, 0);

function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

function table(title: string, heading: string, rows: readonly [Html, readonly { time: number }[]][]): Html {
  return (
    <table>
      <caption>{title}</caption>
      <thead>
        <tr>
          <th scope="col">{heading}</th>
          <th scope="col">{t('Runs')}</th>
          <th scope="col">{t('Time')}</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(([what, runs]) => (
          <tr>
            <td>{what}</td>
            <td>{runs.length}</td>
            <td>{ms(timeOf(runs))}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function valuesOf({ parameters }: Trace['statements'][number]): Html {
  const text = parameters
    .map((value) => (typeof value === 'string' ? `'${value}'` : String(value)))
    .join(', ');
  return text && <small>{text.length > 300 ? `${text.slice(0, 300)}…` : text}</small>;
}

/** What ran several times has one row, so that a query in a loop stands out. */
export function panel({ templates, hooks, statements, elapsed }: Trace): Html {
  const total = elapsed();
  const sql = [...grouped(statements, ({ text }) => text.replace(/\s+/g, ' ').trim())];
  return (
    <aside class="quoin-inspector" aria-label={t('Inspector')} dir="ltr">
      <details>
        <summary>
          <strong>{t('Inspector')}</strong> <span>{ms(total)}</span>{' '}
          <span>
            {t('SQL: {count} in {time}', { count: statements.length, time: ms(timeOf(statements)) })}
          </span>
        </summary>
        <section tabindex={0} aria-label={t('What this page took')}>
          <dl>
            <dt>{t('Template')}</dt>
            <dd>
              {templates.used ? <code>{templates.used}</code> : t('None. This is a plugin’s own page.')}
            </dd>
            {templates.used && [
              <dt>{t('Looked for')}</dt>,
              <dd>
                <code>{templates.tried.join(', ')}</code>
              </dd>,
            ]}
          </dl>
          {table(
            t('Hooks'),
            t('Name, and whose handlers ran'),
            [...grouped(hooks, ({ name }) => name)].map(([name, runs]) => [
              [
                <code>{name}</code>,
                <small>{[...new Set(runs.flatMap(({ owners }) => owners))].join(', ')}</small>,
              ],
              runs,
            ]),
          )}
          {table(
            'SQL',
            t('Statement, and its values'),
            sql.map(([text, runs]) => [[<code>{text}</code>, runs.slice(0, 10).map(valuesOf)], runs]),
          )}
        </section>
      </details>
    </aside>
  );
}
