import { type Check, type Field, InvalidValue, isEmpty } from '../../fields/field.js';
import { FIND } from '../../fields/form/picker.js';
import { groupOf } from '../../fields/kinds/group.js';
import { parseNumber, typedNumeral } from '../../fields/kinds/number.js';
import { toList } from '../../kernel/check.js';
import { readerLanguage } from '../../kernel/language.js';
import { formatNumber } from '../../kernel/numbers.js';
import { t } from '../../kernel/translate.js';
import { postForm } from '../edit/post-form.js';
import { Form } from '../form/form.js';
import { line, options } from '../form/inputs.js';
import { NEW } from '../form/look-up.js';
import type { Column } from '../list/columns.js';
import type { Layout } from '../list/layout.js';
import type { Visit } from '../visit.js';
import { type Change, MODES, type Mode } from './changes.js';

const WITH_VALUE: Mode[] = ['set', 'replace', 'add', 'remove'];
const WITH_AMOUNT: Mode[] = ['raise', 'lower', 'raisePercent', 'lowerPercent'];
// Nothing that can be typed equals it, so a field reads all that was typed as a change.
const NO_STORED_VALUE = '\u0001';

function modesOf({ key, index, field: declared, taxonomy }: Column, field: Field): Mode[] {
  const canBeEmpty = declared
    ? !declared.options.required
    : taxonomy || ['author', 'parent', 'image'].includes(key);
  const setting: Mode[] = field.options.many
    ? ['add', 'remove', 'replace']
    : ['set', ...(index?.total ? WITH_AMOUNT : [])];
  return canBeEmpty ? [...setting, 'clear'] : setting;
}

function groupFor(column: Column, field: Field): Field {
  const modes = modesOf(column, field);
  const { label } = column;
  return groupOf(
    {
      mode: options({
        label,
        none: t('Leave as it is'),
        options: modes.map((value) => ({ value, label: MODES[value] })),
      }),
      value: {
        ...field,
        options: {
          label: t('{label}: value', { label }),
          many: field.options.many ?? false,
          showIf: { mode: { in: WITH_VALUE } },
        },
      },
      ...(modes.includes('raise') && {
        by: line({
          label: t('{label}: by', { label }),
          ...(column.index?.totalBy && {
            description:
              column.index.totalBy === 'currency'
                ? t('An amount is taken in each post’s own currency.')
                : t('An amount is taken in each post’s own {part}.', { part: column.index.totalBy }),
          }),
          attributes: { class: 'short', inputmode: 'decimal' },
          showIf: { mode: { in: WITH_AMOUNT } },
        }),
      }),
    },
    { label },
  );
}

function readValue(form: Form, name: string, column: Column, field: Field, mode: Mode): unknown {
  const path = `${name}.value`;
  const typed = field.form.read(form.node.at(path), NO_STORED_VALUE);
  if (column.taxonomy) {
    const unconfirmed = field.form.source?.create ? form.node.at(`${FIND}.${path}`).value.split(',') : [];
    const ids = [
      ...toList((typed ?? []) as string[]),
      ...unconfirmed.map((text) => text.trim() && NEW + text.trim()),
    ];
    return ids
      .filter(Boolean)
      .map((id) => (id.startsWith(NEW) ? { name: id.slice(NEW.length) } : Number(id)));
  }
  if (isEmpty(typed)) return undefined;
  const check: Check = { path, issues: form.issues, complete: false };
  const stored = field.accept(typed, undefined, check);
  if (mode !== 'remove') field.check(field.read(stored), undefined, check);
  return stored;
}

function readAmount(typed: string, { index }: Column, mode: Mode): string {
  const text = typedNumeral(typed);
  if (parseNumber(text) < 0) throw new InvalidValue(t('Give a number that is not below zero.'));
  const most = mode === 'lowerPercent' ? 100 : 10_000;
  if (!mode.endsWith('Percent')) index?.encode(text);
  else if (parseNumber(text) > most)
    throw new InvalidValue(
      t('Give a percentage of at most {most}.', { most: formatNumber(most, readerLanguage()) }),
    );
  return text.trim();
}

/** The form of a bulk edit. Each part has a choice of what to do, which starts as "leave as it is". */
export async function bulkEditForm(
  visit: Visit,
  { type, bulkEdit }: Layout,
): Promise<{ form: Form; read(): Change[] }> {
  const { form: single } = await postForm(visit, type, undefined);
  const parts = bulkEdit.flatMap((column) => {
    const field = single.field(column.input ?? '');
    return field ? { name: `edit-${column.key.replace('.', '-')}`, column, field } : [];
  });
  const form = new Form(
    visit,
    Object.fromEntries(parts.map(({ name, column, field }) => [name, groupFor(column, field)])),
  );

  function read(): Change[] {
    const changes = parts.flatMap(({ name, column, field }): Change[] => {
      const mode = modesOf(column, field).find((one) => one === form.node.at(`${name}.mode`).value);
      if (!mode) return [];
      const [input, path] = [column.input ?? '', `${name}.${WITH_AMOUNT.includes(mode) ? 'by' : 'value'}`];
      if (mode === 'clear') return [{ input, mode, value: null }];
      try {
        const value = WITH_AMOUNT.includes(mode)
          ? readAmount(form.node.at(path).value, column, mode)
          : readValue(form, name, column, field, mode);
        if (isEmpty(value) && form.errorsAt(path).length === 0)
          throw new InvalidValue(t('Give a value, or choose something else to do.'));
        return [{ input, mode, value }];
      } catch (error) {
        if (!(error instanceof InvalidValue)) throw error;
        form.issues.push({ path, message: error.message });
        return [];
      }
    });
    if (changes.length === 0 && form.issues.length === 0)
      form.issues.push({ path: '', message: t('Choose something to change.') });
    return changes;
  }
  return { form, read };
}
