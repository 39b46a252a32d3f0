import { defineFieldType, defineSettings, extendTypes, field, type Site } from 'quoin';
import { t } from './t.js';
import { datesFields } from './types.js';

/** The settings of events. */
export const settings = defineSettings({
  name: 'events',
  title: t.later('Event settings'),
  description: t.later('Put [events] into a page for a list, or [event_calendar] for a month.'),
  menu: { under: 'event' },
  fields: {
    leaveAt: field.time({
      label: t.later('Yesterday’s events leave the lists at'),
      description: t.later('6 in the morning suits a pub. Without a time, each event leaves as it ends.'),
    }),
    weekStart: field.choice(
      { monday: t.later('Monday'), sunday: t.later('Sunday'), saturday: t.later('Saturday') },
      {
        label: t.later('Weeks start on'),
        description: t.later('Without a choice, the site’s language decides.'),
      },
    ),
    types: field.text({ many: true }),
  },
});

export function addSettings(site: Site): void {
  site.type(
    extendTypes(({ name }, settingsOf) => settingsOf(settings).types.includes(name), { fields: datesFields }),
  );

  // Only a running site knows the types to choose from.
  const typeNames = defineFieldType<object, string>('typeName', {}, () => ({
    parse: String,
    ManyInput({ name, node }) {
      const chosen = site.settingsOf(settings).types;
      const offered = [...site.types.values()].filter(
        (type) =>
          chosen.includes(type.name) || (type.public && type.name !== 'attachment' && !type.fields.dates),
      );
      return offered.map((type) => (
        <label class="check">
          <input type="checkbox" name={name} value={type.name} checked={node.values.includes(type.name)} />{' '}
          {type.labels.plural}
        </label>
      ));
    },
  }));
  const types = typeNames({
    many: true,
    label: t.later('Give dates to other types too'),
    description: t.later('Their posts join the lists and calendars once they have a date.'),
  });
  site.settingsPage({ ...settings, fields: { ...settings.fields, types } });
}
