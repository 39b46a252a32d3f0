import type { Html } from '../kernel/html.js';
import { type Display, type Field, type Fields, isEmpty, type Values } from './field.js';
import { isShown, labelOf } from './field-set.js';

/** The fields that have something to show, as a description list. */
export async function showFields(
  fields: Fields,
  values: Values,
  display: Display,
  names: readonly string[] = Object.keys(fields),
): Promise<Html> {
  const rows: Html[] = [];
  for (const name of names) {
    const field = fields[name] as Field;
    if (isEmpty(values[name]) || !isShown(field, values)) continue;
    const showing = field.show(values[name], display);
    const shown = showing instanceof Promise ? await showing : showing;
    if (shown === null) continue;
    rows.push(
      <div class={`field field-${field.kind}`}>
        <dt>{labelOf(name, field)}</dt>
        <dd>{shown}</dd>
      </div>,
    );
  }
  return rows.length > 0 ? <dl class="fields">{rows}</dl> : null;
}
