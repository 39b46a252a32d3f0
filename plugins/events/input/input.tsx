import type { Html, InputProps } from 'quoin';
import { WEEKDAYS } from '../dates/days.js';
import { t } from '../t.js';
import { type Parts, rowsIn } from './parts.js';

type Options = Readonly<Record<string, string>>;

/** Makes the controls of one field. Each is given the end of its name, and its label. */
function controlsOf(name: string, parts: Parts) {
  const labelled = (part: string, label: Html, control: Html): Html => (
    // biome-ignore lint/a11y/noLabelWithoutControl: `control` is one
    <label class={`dates-${part.replace(/\d+$/, '')}`}>
      <span>{label}</span>
      {control}
    </label>
  );
  return {
    input: (part: string, label: Html, type: string, more: Options = {}): Html =>
      labelled(
        part,
        label,
        <input type={type} name={`${name}.${part}`} value={parts[part] ?? ''} {...more} />,
      ),
    select: (part: string, label: string, options: Options): Html =>
      labelled(
        part,
        label,
        <select name={`${name}.${part}`}>
          {Object.entries(options).map(([value, text]) => (
            <option value={value} selected={value === (parts[part] ?? '')}>
              {text}
            </option>
          ))}
        </select>,
      ),
    tick: (part: string, label: string): Html => (
      <label>
        <input type="checkbox" name={`${name}.${part}`} value="1" checked={Boolean(parts[part])} />
        {label}
      </label>
    ),
    hidden: (part: string): Html =>
      parts[part] && <input type="hidden" name={`${name}.${part}`} value={parts[part]} />,
  };
}

type Controls = ReturnType<typeof controlsOf>;

function repeatInputs({ input, select, tick }: Controls): Html {
  const weekdays = [t('Mon'), t('Tue'), t('Wed'), t('Thu'), t('Fri'), t('Sat'), t('Sun')];
  const units = {
    DAILY: t('Days apart'),
    WEEKLY: t('Weeks apart'),
    MONTHLY: t('Months apart'),
    YEARLY: t('Years apart'),
  };
  const apart = Object.entries(units).map(([frequency, label]) => <span data-for={frequency}>{label}</span>);
  return [
    <div class="dates-row">
      {select('repeat', t('Repeats'), {
        '': t('Does not repeat'),
        DAILY: t('Daily'),
        WEEKLY: t('Weekly'),
        MONTHLY: t('Monthly'),
        YEARLY: t('Yearly'),
        dates: t('On chosen dates'),
        rule: t('By an iCalendar rule'),
      })}
      <div data-for="DAILY WEEKLY MONTHLY YEARLY">
        {input('interval', apart, 'number', { min: '1', placeholder: '1' })}
      </div>
      <div data-for="MONTHLY YEARLY">
        {select('monthDay', t('On'), {
          '': t('The same date'),
          weekday: t('The same weekday, such as the second Friday'),
          lastWeekday: t('The last such weekday of the month'),
          last: t('The last day of the month'),
        })}
      </div>
      <div data-for="rule">
        {input('rule', t('Rule'), 'text', { class: 'code', placeholder: 'FREQ=MONTHLY;BYDAY=1MO,3MO' })}
      </div>
    </div>,
    <fieldset class="dates-weekdays" data-for="WEEKLY" aria-label={t('Days of the week')}>
      {WEEKDAYS.map((day, index) => tick(day, weekdays[index] ?? day))}
    </fieldset>,
    <div class="dates-row" data-for="DAILY WEEKLY MONTHLY YEARLY">
      {select('ends', t('Repeats end'), {
        '': t('Never'),
        until: t('On a date'),
        count: t('After a number of times'),
      })}
      {input('until', t('Until'), 'date')}
      {input('count', t.context('how often', 'Times'), 'number', { min: '1' })}
    </div>,
  ];
}

/** The rows that are filled in, and an empty one. A script adds another as that is filled in. */
function rows(parts: Parts, first: string, render: (row: number) => Html): Html {
  const filled = rowsIn(parts, first);
  return (
    <div class="dates-rows" data-rows={first}>
      {[...filled, (filled.at(-1) ?? -1) + 1].map((row) => (
        <div class="dates-row">
          {render(row)}
          <button
            type="button"
            class="icon-button"
            data-remove
            aria-label={t('Remove this date')}
            title={t('Remove this date')}
          >
            ×
          </button>
        </div>
      ))}
    </div>
  );
}

function changeRow({ input, select, hidden }: Controls, parts: Parts, row: number): Html {
  return [
    input(`from${row}`, t('Date'), parts[`from${row}`]?.includes('T') ? 'datetime-local' : 'date'),
    select(`change${row}`, t('Change'), { '': t('Cancelled'), moved: t('Moved') }),
    <div class="dates-move">
      {input(`date${row}`, t('To date'), 'date')}
      {input(`time${row}`, t('New start'), 'time')}
      {parts[`endDate${row}`] && input(`endDate${row}`, t('New end date'), 'date')}
      {input(`endTime${row}`, t('New end'), 'time')}
      {parts[`title${row}`] && input(`title${row}`, t('Its own title'), 'text')}
      {hidden(`exact${row}`)}
    </div>,
  ];
}

/** The style sheet shows only the inputs that the chosen repeat needs, so that works without scripts too. */
export function DatesInput({ name, node }: InputProps): Html {
  const parts = Object.fromEntries([...node.children].map(([part, child]) => [part, child.value]));
  const controls = controlsOf(name, parts);
  const { input } = controls;
  return (
    <event-dates name={name}>
      <div class="dates-row">
        <div class="dates-pair">
          {[input('date', t('Start date'), 'date'), input('time', t('Start time'), 'time')]}
        </div>
        <div class="dates-pair">
          {[input('endDate', t('End date'), 'date'), input('endTime', t('End time'), 'time')]}
        </div>
      </div>
      <p class="help">{t('Only the start date is needed. Without times it lasts all day.')}</p>
      {repeatInputs(controls)}
      <details
        data-for="DAILY WEEKLY MONTHLY YEARLY dates rule"
        data-also
        open={parts.repeat === 'dates' || rowsIn(parts, 'also').length > 0}
      >
        <summary>{t('Further dates')}</summary>
        {rows(parts, 'also', (row) => [
          input(`also${row}`, t('Also on'), 'date'),
          input(`alsoTime${row}`, t('Time, if it differs'), 'time'),
        ])}
      </details>
      <details data-for="DAILY WEEKLY MONTHLY YEARLY dates rule" open={rowsIn(parts, 'from').length > 0}>
        <summary>{t('Cancelled and moved dates')}</summary>
        {rows(parts, 'from', (row) => changeRow(controls, parts, row))}
      </details>
      <details open={Boolean(parts.timeZone)}>
        <summary>{t('Another time zone')}</summary>
        <div class="dates-row">
          {input('timeZone', t('Time zone, if it is not the site’s'), 'text', {
            placeholder: 'Europe/London',
            autocapitalize: 'none',
          })}
        </div>
      </details>
      <div class="dates-preview" data-preview>
        <p role="status" />
        <ul />
      </div>
    </event-dates>
  );
}
