import { field, InvalidValue, type Site } from 'quoin';
import { faultOf } from '../dates/check.js';
import { dayOf, type When } from '../dates/days.js';
import { knownSpans } from '../dates/expand.js';
import { parseDates, repeats, type Span } from '../dates/value.js';
import { daysText, repeatText, timesText } from '../dates/words.js';
import { t } from '../t.js';
import { fromForm, isBlankForm } from './parts.js';

const SHOWN = 5;

/** What the input says back. `from` is how a date that can still be cancelled or moved is named. */
export interface Preview {
  readonly words: string;
  readonly isFault?: boolean;
  readonly next: readonly { readonly text: string; readonly from?: When }[];
}

function previewOf(site: Site, sent: string): Preview {
  const parts = Object.fromEntries(new URLSearchParams(sent));
  if (isBlankForm(parts)) return { words: '', next: [] };
  const dates = parseDates(fromForm(parts));
  const fault = faultOf(dates);
  if (fault) throw new InvalidValue(fault);
  const textOf = (span: Span): string =>
    [daysText(span, site.settings), timesText(span, site.settings)].filter(Boolean).join(', ');
  if (!repeats(dates)) return { words: textOf(dates), next: [] };

  const today = dayOf(site.localTime());
  const { spans } = knownSpans(dates, today);
  const coming = spans.filter(({ start, end = start }) => end >= today);
  const next = (coming.length > 0 ? coming.slice(0, SHOWN) : spans.slice(-SHOWN)).map((span) => {
    if ('from' in span) return { text: t('{date} (moved)', { date: textOf(span) }) };
    const sharesDay = spans.some((other) => other !== span && dayOf(other.start) === dayOf(span.start));
    return { text: textOf(span), from: sharesDay ? span.start.replace(/:00$/, '') : dayOf(span.start) };
  });
  return { words: repeatText(dates, site.settings), next };
}

/** Registers the input's script and style, and returns what has an admin screen load them. */
export function addInput(site: Site): () => void {
  site.script('event-dates', new URL('./input.browser.ts', import.meta.url));
  site.style('event-dates', new URL('./input.css', import.meta.url));
  const { link } = site.endpoint('events.preview', {
    needs: 'edit_posts',
    limit: { tries: 600, minutes: 5 },
    input: { parts: field.longText({ required: true }) },
    run({ input }): Preview {
      try {
        return previewOf(site, input.parts);
      } catch (error) {
        if (!(error instanceof InvalidValue)) throw error;
        return { words: error.message, isFault: true, next: [] };
      }
    },
  });
  return () =>
    site.use('event-dates', { link, cancel: t.context('call off a date', 'Cancel'), move: t('Move') });
}
