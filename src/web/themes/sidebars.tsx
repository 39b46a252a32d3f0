import { field } from '../../fields/catalogue.js';
import type { Fields, FieldValues } from '../../fields/field.js';
import { readFields } from '../../fields/field-set.js';
import { isRecord, own, toList } from '../../kernel/check.js';
import { QuoinError } from '../../kernel/errors.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import { renderSpot } from '../../kernel/spot.js';
import { suggest } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { defineSettings, type SettingsGroup } from '../../schema/settings-group.js';
import type { Web } from '../web.js';
import type { View } from './view.js';

/** Gives a widget's content, from the values that the site's owner has set. With none, the widget is left out. */
export type WidgetRenderer<F extends Fields = Fields> = (
  values: FieldValues<F>,
  view: View,
) => Awaitable<Html>;

export interface Widget {
  readonly fields: Fields;
  readonly render: WidgetRenderer;
}

/** A widget in a sidebar: its kind as `layout`, a `title`, and the values of its fields. */
export interface PlacedWidget {
  readonly layout: string;
  readonly title?: string;
  readonly [field: string]: unknown;
}

const GROUP = 'quoin-widgets';
const title = field.text({ label: t.later('Title') });

const placedIn = ({ settingsGroups }: Web, sidebar: string): PlacedWidget[] =>
  toList(own(settingsGroups.get(GROUP) ?? {}, sidebar) ?? []).filter(isRecord) as PlacedWidget[];

/** The sidebars as settings: each is rows, with a layout for each kind of widget. */
export function widgetSettings(web: Web): SettingsGroup {
  const offered = web.widgets.entries().map(([name, { fields }]) => [name, { title, ...fields }]);
  const sidebars = Object.entries(web.theme.sidebars).map(([name, label]) => {
    // A widget whose plugin is switched off keeps its place and its values.
    const resting = placedIn(web, name).map(({ layout }) => [layout, { title }]);
    return [
      name,
      field.flexible(Object.fromEntries([...offered, ...resting, ...offered]), { label, box: label }),
    ];
  });
  return defineSettings({
    name: GROUP,
    title: t('Widgets'),
    description: sidebars.length > 0 ? '' : t('The theme has no place for widgets.'),
    needs: 'edit_theme_options',
    fields: Object.fromEntries(sidebars),
  });
}

export async function renderSidebar(web: Web, sidebar: string, view: View): Promise<Html> {
  if (!own(web.theme.sidebars, sidebar))
    throw new QuoinError(
      `The theme has no sidebar "${sidebar}". ${suggest(sidebar, Object.keys(web.theme.sidebars))}`,
    );
  const shown: Html[] = [];
  for (const placed of placedIn(web, sidebar)) {
    const widget = web.widgets.get(placed.layout);
    const content =
      widget &&
      (await renderSpot(web.log, `The widget "${placed.layout}"`, () =>
        widget.render(readFields(widget.fields, placed), view),
      ));
    if (!content) continue;
    shown.push(
      <section class={`widget widget-${placed.layout}`}>
        {placed.title && <h2>{placed.title}</h2>}
        {content}
      </section>,
    );
  }
  return shown.length > 0 ? shown : null;
}
