import { UploadError } from '../../content/media/add.js';
import type { Check, Field, Fields, FieldValues, Values } from '../../fields/field.js';
import { checkValues, labelOf } from '../../fields/field-set.js';
import { fieldRow, leadOf } from '../../fields/form/field-row.js';
import {
  type FormContext,
  type InputPlace,
  idOfInput,
  type PickerItem,
  type PickerSource,
  STEP,
} from '../../fields/form/form.js';
import { type FormEntries, FormNode } from '../../fields/form/node.js';
import { FIND, UPLOAD } from '../../fields/form/picker.js';
import { groupOf } from '../../fields/kinds/group.js';
import { type Issue, ValidationError } from '../../kernel/errors.js';
import { type Html, raw, renderHtml } from '../../kernel/html.js';
import type { JSX } from '../../kernel/jsx-runtime.js';
import { decodePercent } from '../../kernel/text.js';
import { t } from '../../kernel/translate.js';
import { htmlResponse } from '../frame/layout.js';
import type { OpenVisit, Visit } from '../visit.js';
import { lookUp, search } from './look-up.js';
import { parseStep, takeStep } from './steps.js';
import { storeUpload } from './upload.js';

/** Lists the fields that a form showed. One that it did not show is not touched. */
const SHOWN = 'shown';
/** `was.NAME` is the fingerprint of what a field held when the form was made. */
const WAS = 'was';

interface FormOptions {
  /** Groups whose changes are handed on as they were typed, for a save to validate. */
  readonly unchecked?: readonly string[];
  /** The post that uploads are attached to. */
  readonly parent?: number | undefined;
  /** Set where the save itself notices that someone else has saved meanwhile. */
  readonly isVersioned?: boolean;
}

/** A form made from fields: what it holds, what was changed in it, and what is wrong with that. */
export class Form<F extends Fields = Fields> implements FormContext {
  readonly issues: Issue[] = [];
  readonly canUpload: boolean;
  /** All that was sent, or else all that is stored. */
  node: FormNode;
  readonly #visit: OpenVisit;
  readonly #fields: F;
  readonly #root: Field;
  readonly #stored: Values;
  readonly #options: FormOptions;
  readonly #placed = new Map<string, string>();
  #sent: ReadonlySet<string> | undefined;
  #searched: string | undefined;
  #hasTriedSaving = false;

  constructor(visit: OpenVisit, fields: F, stored: Values = {}, options: FormOptions = {}) {
    [this.#visit, this.#fields, this.#stored, this.#options] = [visit, fields, stored, options];
    this.#root = groupOf(fields);
    this.node = this.#root.form.fill(stored);
    this.canUpload = visit.session?.user.can('upload_files') ?? false;
  }

  /** Takes in what was typed, without acting on it. */
  load(entries: FormEntries): void {
    this.node = FormNode.of(entries);
    const { values } = this.node.at(SHOWN);
    this.#sent = new Set(values.length > 0 ? values : this.node.children.keys());
  }

  /**
   * Takes in the request. Files go into the library first, so that they outlive a save that fails.
   * Returns whether it asks for a save, and not for a step inside a field or only to be shown.
   */
  async receive(): Promise<boolean> {
    const { request, entries, files } = this.#visit;
    if (request.method !== 'POST') return false;
    this.load(entries);
    for (const file of files) {
      const name = file.field.slice(UPLOAD.length + 1);
      const { field, path } = this.#find(name);
      if (field?.form.source?.kind !== 'media') continue;
      try {
        const { id } = await storeUpload(this.#visit as Visit, file, field.form.source, this.#options.parent);
        takeStep(field, this.node.at(name), ['pick', name, String(id)]);
      } catch (error) {
        if (!(error instanceof UploadError)) throw error;
        this.issues.push({ path, message: error.message });
      }
    }
    const step = parseStep(this.node.at(STEP).value);
    const field = step && this.#find(step[1]).field;
    if (step && field) takeStep(field, this.node.at(step[1]), step);
    if (step?.[0] === 'search') this.#searched = step[1];
    else if (step) this.node.at(`${FIND}.${step[1]}`).values = [];
    return !step && !request.headers.has('x-quoin-part');
  }

  /** The one field that a script asked for, in place of the whole screen. */
  async part(): Promise<Response | undefined> {
    const name = decodePercent(this.#visit.request.headers.get('x-quoin-part') ?? '');
    const { field, ...place } = this.#find(name);
    return name && field ? htmlResponse(await fieldRow(field, place)) : undefined;
  }

  /** The field behind an input, if the form has it. */
  field(name: string): Field | undefined {
    return this.#find(name).field;
  }

  /** Whether the form that was sent had this field, or has a fault in it. */
  involves(name: string): boolean {
    return (
      this.#sent?.has(name) === true || this.issues.some(({ path }) => `${path}.`.startsWith(`${name}.`))
    );
  }

  hasChanged(name: string): boolean {
    return this.#sent?.has(name) === true && this.#changeOf(name) !== undefined;
  }

  /** The values that differ from the stored ones. `null` is one that was emptied. */
  changes(): Partial<FieldValues<F>> {
    const typed: Record<string, unknown> = {};
    for (const name of this.#sent ?? []) {
      const [first = '', second] = name.split('.');
      const change = this.#changeOf(name);
      if (change === undefined) continue;
      typed[first] = second === undefined ? change : { ...(typed[first] as Values), [second]: change };
      if (!this.#options.isVersioned && this.#isStale(name)) {
        const message = t('Someone else changed this while you were editing. Save again to replace theirs.');
        this.issues.push({ path: name, message });
      }
    }
    const checked = Object.entries(this.#fields).filter(([name]) => !this.#options.unchecked?.includes(name));
    const check: Check = { path: '', issues: this.issues, complete: true };
    const [before, after]: [Record<string, unknown>, Record<string, unknown>] = [{}, {}];
    for (const [name, field] of checked) {
      before[name] = field.read(this.#stored[name]);
      after[name] =
        name in typed
          ? field.read(field.accept(typed[name], this.#stored[name], { ...check, path: name }))
          : before[name];
      if (name in typed) typed[name] = after[name];
    }
    checkValues(Object.fromEntries(checked), after, before, check);
    return typed as Partial<FieldValues<F>>;
  }

  /** Saves the changes, and keeps that only if nothing is wrong. All faults are gathered, from here and from `save`. */
  async save<Result>(
    save: (changes: Partial<FieldValues<F>>) => Promise<Result>,
  ): Promise<Result | undefined> {
    const [{ admin }, changes] = [this.#visit, this.changes()];
    this.#hasTriedSaving = true;
    try {
      return await admin.write(async () => {
        const isDoomed = (): boolean => this.issues.length > 0;
        const result = await admin.hooks.withoutActions(() => save(changes), isDoomed);
        if (this.issues.length > 0) throw new ValidationError('The form', []);
        return result;
      });
    } catch (error) {
      if (!(error instanceof ValidationError)) throw error;
      this.issues.push(
        ...error.issues.filter(({ path }) => !this.issues.some((issue) => issue.path === path)),
      );
      return undefined;
    }
  }

  get status(): number {
    return this.issues.length > 0 ? 422 : 200;
  }

  /** The rows of these fields, or of all. A field of a group is named `group.field`. */
  async rows(...names: string[]): Promise<Html> {
    const rows: Html[] = [];
    for (const name of names.length > 0 ? names : Object.keys(this.#fields)) {
      const { field, ...place } = this.#find(name);
      if (!field) continue;
      const stored = field.form.fill(this.#storedAt(name));
      const isTyped = this.#sent?.has(name) && !this.#isLeftAlone(name);
      const node = isTyped ? place.node : stored;
      // Once a save has told of someone else's change, the next one may replace it.
      const was = (isTyped && !this.#hasTriedSaving && this.#was(name)) || stored.fingerprint();
      this.#placed.set(name, place.label);
      rows.push(
        <input type="hidden" name={SHOWN} value={name} />,
        <input type="hidden" name={`${WAS}.${name}`} value={was} />,
        leadOf(field),
        raw(await renderHtml(await fieldRow(field, { ...place, node }))),
      );
    }
    return rows;
  }

  /** Lists all faults, with a link to each field. Call it after the rows have been made. */
  summary(lead = t('Nothing was saved yet. All that you typed is still here.')): Html {
    if (this.issues.length === 0) return null;
    const lines = this.issues.map(({ path, message }) => {
      const [name, label] = [...this.#placed].find(([placed]) => `${path}.`.startsWith(`${placed}.`)) ?? [];
      if (!name || !label) return <li>{message}</li>;
      const link = <a href={`#${idOfInput(name)}`}>{label}</a>;
      const isNamed = message === t('{label} is required.', { label });
      return (
        <li>
          {isNamed
            ? t.html('{label} is required.', { label: link })
            : t.html('{label}: {message}', { label: link, message })}
        </li>
      );
    });
    return (
      <div class="notice bad" role="alert" tabindex={-1} data-summary>
        <strong>{lead}</strong>
        <ul>{lines}</ul>
      </div>
    );
  }

  errorsAt(path: string): string[] {
    return this.issues.filter((issue) => issue.path === path).map(({ message }) => message);
  }

  lookUp(source: PickerSource, ids: readonly string[]): Promise<PickerItem[]> {
    return lookUp(this.#visit as Visit, source, ids);
  }

  async searchOf(name: string, source: PickerSource): ReturnType<FormContext['searchOf']> {
    const text = this.node.at(`${FIND}.${name}`).value.trim();
    return {
      text,
      found: name === this.#searched ? await search(this.#visit as Visit, source, text) : undefined,
    };
  }

  #changeOf(name: string): unknown {
    const { field } = this.#find(name);
    const isTyped = field && !field.compute && !field.options.hidden && name.split('.').length <= 2;
    if (!isTyped || this.#isLeftAlone(name)) return undefined;
    return field.form.read(this.node.at(name), this.#storedAt(name));
  }

  #was(name: string): string {
    return this.node.at(`${WAS}.${name}`).value;
  }

  /** Whether the stored value is no longer the one that the form was made with. */
  #isStale(name: string): boolean {
    const stored = this.#find(name).field?.form.fill(this.#storedAt(name));
    return this.#was(name) !== '' && this.#was(name) !== stored?.fingerprint();
  }

  /** Whether only someone else has changed it. */
  #isLeftAlone(name: string): boolean {
    return this.#was(name) === this.node.at(name).fingerprint() && this.#isStale(name);
  }

  #storedAt(name: string): unknown {
    return name
      .split('.')
      .reduce<unknown>((stored, key) => (stored as Values | undefined)?.[key], this.#stored);
  }

  #find(name: string): InputPlace & { field: Field | undefined } {
    let [field, node]: [Field | undefined, FormNode] = [this.#root, this.node];
    const steps: { key: string; rows: FormNode | undefined }[] = [];
    for (const key of name.split('.', 40)) {
      const child = node.at(key);
      steps.push({ key, rows: field?.form.newRow && node });
      [field, node] = [field?.form.child?.(key, child), child];
    }
    const label = field ? labelOf(name.split('.').at(-1) ?? '', field) : '';
    return {
      field,
      node,
      name,
      label,
      form: this,
      // Counting to a row takes long among many, and a form may name them all.
      get path() {
        return steps.map(({ key, rows }) => (rows ? [...rows.children.keys()].indexOf(key) : key)).join('.');
      },
    };
  }
}

/** The attributes of a `<form>` that holds a `Form`. The server does the validating. */
export const FORM = { method: 'post', enctype: 'multipart/form-data', novalidate: true } as const;

/** What Enter presses: a browser takes a form's first button, which would else be one inside a field. */
export const DEFAULT_BUTTON: Html = <DefaultButton />;

function DefaultButton(): JSX.Element {
  return (
    // biome-ignore lint/a11y/noAriaHiddenOnFocusable: its tabindex keeps it out of reach
    <button type="submit" class="default-button" tabindex={-1} aria-hidden="true">
      {t('Save')}
    </button>
  );
}
