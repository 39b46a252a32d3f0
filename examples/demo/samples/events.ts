import type { Site } from 'quoin';
import { type Dates, event } from 'quoin/plugins/events';
import { dayOn } from './days.js';
import type { PictureName, Pictures } from './pictures.js';

const [SUNDAY, TUESDAY, THURSDAY, FRIDAY, SATURDAY] = [0, 2, 4, 5, 6];
const GARAGE = { name: 'Saltmarsh Motors', street: '1 Harbour Road', city: 'Saltmarsh Quay' };
const QUAY = { name: 'The Old Quay', city: 'Saltmarsh Quay' };
const LOFT = { name: 'The Net Loft', street: '4 Capstan Lane', city: 'Saltmarsh Quay' };

interface Sample {
  readonly title: string;
  readonly category: string;
  readonly picture: PictureName;
  readonly venue: typeof QUAY;
  readonly dates: Dates;
  readonly registration?: string;
  readonly content: string;
}

/** The dates count from the first start, and most rules have no end, so that something is always coming up. */
function programme(site: Site): Sample[] {
  const on = (weekday: number, weeks: number, from: string, to: string, rule?: string): Dates => {
    const day = dayOn(site, weekday, weeks);
    return { start: `${day}T${from}`, end: `${day}T${to}`, rule };
  };
  const show = dayOn(site, SATURDAY, 2);
  return [
    {
      title: 'Cars and coffee',
      category: 'Meets',
      picture: 'coffee',
      venue: GARAGE,
      dates: { ...on(SATURDAY, -6, '09:00', '11:00', 'FREQ=WEEKLY'), cancelled: [show] },
      content: 'Bring whatever you drive, park it on the forecourt and lift the bonnet. The coffee is on us.',
    },
    {
      title: 'Know your car',
      category: 'Classes',
      picture: 'on-the-ramp',
      venue: GARAGE,
      dates: on(TUESDAY, -4, '18:30', '20:00', 'FREQ=WEEKLY;INTERVAL=2'),
      registration: 'https://example.com/know-your-car',
      content:
        'Change a wheel, check the oil and see your own car from underneath. There are six places, and no question is too simple.',
    },
    {
      title: 'The coast road run',
      category: 'Runs',
      picture: 'coast-road',
      venue: QUAY,
      dates: on(SUNDAY, -4, '10:00', '15:00', 'FREQ=WEEKLY;INTERVAL=4'),
      registration: 'https://example.com/coast-road-run',
      content:
        'Forty unhurried miles to the lighthouse and back, with a stop for lunch. Our van follows with the tools.',
    },
    {
      title: 'Club night',
      category: 'Meets',
      picture: 'harbour-night',
      venue: LOFT,
      dates: on(THURSDAY, -7, '19:30', '22:00', 'FREQ=WEEKLY;INTERVAL=4'),
      content: 'A short talk, a long quiz and soup. Guests are welcome.',
    },
    {
      title: 'Classics on the quay',
      category: 'Shows',
      picture: 'quay-show',
      venue: QUAY,
      dates: { start: show, rule: 'FREQ=YEARLY' },
      registration: 'https://example.com/classics',
      content:
        'Sixty cars along the harbour wall, a brass band, and a cup for the one that the children like best.',
    },
    {
      title: 'The moonlight run',
      category: 'Runs',
      picture: 'night-run',
      venue: QUAY,
      dates: on(FRIDAY, 1, '20:00', '23:00'),
      content:
        'Out along the sea wall after dark, with a map and no telephone. We check everyone’s lamps first.',
    },
  ];
}

export async function addEvents(site: Site, pictures: Pictures): Promise<void> {
  for (const { title, content, category, picture, ...fields } of programme(site)) {
    const terms = { event_category: [{ name: category }] };
    await site.save(event, { status: 'publish', title, content, image: pictures[picture], fields, terms });
  }
}
