import {
  defineTaxonomy,
  defineType,
  extendType,
  type Fields,
  field,
  type Post,
  type Site,
  type Taxonomy,
  type TypeExtension,
  type TypeRef,
} from 'quoin';
import { eventDates } from './dates/field.js';
import type { Dates } from './dates/value.js';
import { t } from './t.js';

const [WHEN, WHERE] = [t.later('When'), t.later('Where')];

/** What makes a type's posts events. */
export const datesFields = { dates: eventDates({ label: t.later('Dates'), public: true, box: WHEN }) };

/** The categories of events. */
export const eventCategory = defineTaxonomy({
  name: 'event_category',
  path: 'event-category',
  labels: { singular: t.later('Event category'), plural: t.later('Event categories') },
  hierarchical: true,
});

/** The type of events. */
export const event = defineType({
  name: 'event',
  path: 'events',
  restBase: 'events',
  labels: { singular: t.later('Event'), plural: t.later('Events') },
  menu: { icon: 'calendar-days' },
  taxonomies: [eventCategory],
  fields: {
    dates: eventDates({ label: t.later('Dates'), public: true, required: true, box: WHEN }),
    venue: field.group(
      {
        name: field.text({ label: t.later('Name') }),
        street: field.text({ label: t.later('Street') }),
        city: field.text({ label: t.later('City') }),
        link: field.url({ label: t.later('Website') }),
        map: field.mapPoint({ label: t.later('Map point') }),
      },
      { label: t.later('Venue'), public: true, searchable: true, box: WHERE },
    ),
    registration: field.url({
      label: t.later('Registration link'),
      description: t.later('It becomes a button, until the event is over.'),
      public: true,
      box: t.later('Registration'),
    }),
  },
});

export type Venue = Post<typeof event>['fields']['venue'];

/** Gives another type the dates of an event. Register the result as a type. */
export function withDates<
  const Name extends string,
  F extends Fields = Record<never, never>,
  Tax extends Taxonomy = never,
>(type: Name | TypeRef<Name, F, Tax>): TypeExtension<Name, F & typeof datesFields, Tax> {
  return extendType(type, { fields: datesFields });
}

/** The names of all types that have dates. */
export const datedTypes = (site: Pick<Site, 'types'>): string[] =>
  [...site.types.values()]
    .filter(({ fields }) => fields.dates?.kind === 'eventDates')
    .map(({ name }) => name);

/** Of a post whose type has dates. */
export const datesOf = (post: Post): Dates | null => (post.fields.dates as Dates | undefined) ?? null;

/** Other types may have fields of these names, which mean something else and may be private. */
export const venueOf = (post: Post): Partial<Venue> =>
  post.type === event.name ? (post.fields.venue as Venue) : {};
export const registrationOf = (post: Post): string | null =>
  post.type === event.name ? (post.fields.registration as string | null) : null;

export const addressOf = ({ name, street, city }: Partial<Venue>): string =>
  [name, street, city].filter(Boolean).join(', ');
