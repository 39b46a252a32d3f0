import type { Html, Trace } from 'quoin';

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
          <th scope="col">Runs</th>
          <th scope="col">Time</th>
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
    <aside class="quoin-inspector" aria-label="Inspector" lang="en" dir="ltr">
      <details>
        <summary>
          <strong>Inspector</strong> <span>{ms(total)}</span>{' '}
          <span>{`SQL: ${statements.length} in ${ms(timeOf(statements))}`}</span>
        </summary>
        <section tabindex={0} aria-label="What this page took">
          <dl>
            <dt>Template</dt>
            <dd>{templates.used ? <code>{templates.used}</code> : 'None. This is a plugin’s own page.'}</dd>
            {templates.used && [
              <dt>Looked for</dt>,
              <dd>
                <code>{templates.tried.join(', ')}</code>
              </dd>,
            ]}
          </dl>
          {table(
            'Hooks',
            'Name, and whose handlers ran',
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
            'Statement, and its values',
            sql.map(([text, runs]) => [[<code>{text}</code>, runs.slice(0, 10).map(valuesOf)], runs]),
          )}
        </section>
      </details>
    </aside>
  );
}
