import { toList } from '../kernel/check.js';
import { distinct } from '../kernel/collections.js';
import { QuoinError } from '../kernel/errors.js';
import { suggest } from '../kernel/text.js';
import type { TestPage } from './browser.js';
import { type Element, elementsIn, type Root, textIn, wordsIn } from './markup.js';

/** What is typed, chosen by its value or label, ticked with `true`, or uploaded. */
export type FormValue = string | number | boolean | File;
/** By each input's field key, name or label. */
export type FormValues = Readonly<Record<string, FormValue | readonly FormValue[]>>;
/** What a form sends. */
export type FormEntries = readonly (readonly [name: string, value: string | File])[];

/** How a form is sent. */
export interface SubmitOptions {
  /** The words on the button to press. */
  readonly button?: string;
}

/** A form on a page. */
export interface TestForm {
  readonly id: string;
  /** The whole address that it is sent to. */
  readonly action: string;
  readonly isMultipart: boolean;
  /** What it would send if nothing were changed. */
  readonly entries: FormEntries;
  /** Whether it has all these inputs, and this button. */
  has(inputs: readonly string[], button?: string): boolean;
  /** What an input holds. Several values are joined by commas. */
  value(input: string): string;
  /** Fills it in and sends it. Throws for an input, choice or button that it lacks. */
  submit(values?: FormValues, options?: SubmitOptions): Promise<TestPage>;
}

type Send = (method: string, action: URL, entries: FormEntries, isMultipart: boolean) => Promise<TestPage>;

const nameOf = ({ properties }: Element): string => String(properties.name ?? '');
const isTicked = ({ properties: { type } }: Element): boolean => type === 'checkbox' || type === 'radio';
const isButton = ({ tagName, properties: { type } }: Element): boolean =>
  tagName === 'button' || ['submit', 'button', 'reset', 'image'].includes(String(type));
const valueIn = (element: Element): string =>
  String(
    element.properties.value ??
      (element.tagName === 'option' ? textIn(element).trim() : isTicked(element) ? 'on' : ''),
  );
const withLineEnds = (text: string): string => text.replace(/\r?\n/g, '\r\n');

function heldBy(control: Element): string[] {
  const { type, checked, multiple } = control.properties;
  if (control.tagName === 'textarea') return [withLineEnds(textIn(control))];
  if (control.tagName !== 'select')
    return type === 'file' || (isTicked(control) && !checked) ? [] : [valueIn(control)];
  const options = elementsIn(control, 'option');
  const chosen = options.filter(({ properties }) => properties.selected);
  return (chosen.length > 0 || multiple ? chosen : options.slice(0, 1)).map(valueIn);
}

function formOf(root: Root, form: Element, page: string, send: Send): TestForm {
  const { id = '', action = '', method = 'get', encType } = form.properties;
  const tags = ['input', 'select', 'textarea', 'button'];
  const inside = new Set(elementsIn(form, ...tags));
  const own = elementsIn(root, ...tags).filter(
    (one) => !one.properties.disabled && (one.properties.form ? one.properties.form === id : inside.has(one)),
  );
  const controls = own.filter((one) => !isButton(one) && nameOf(one));
  const names = distinct(controls.map(nameOf));
  const entries = controls.flatMap((one) => heldBy(one).map((value) => [nameOf(one), value] as const));

  function isLabelled(element: Element, words: string): boolean {
    const isFor = (label: Element): boolean =>
      String(label.properties.htmlFor) === element.properties.id ||
      elementsIn(label, ...tags).includes(element);
    if (element.properties.ariaLabel === words) return true;
    if (element.tagName === 'option' || isButton(element))
      return (wordsIn(element) || valueIn(element)) === words;
    return elementsIn(root, 'label').some((label) => wordsIn(label) === words && isFor(label));
  }

  function nameFor(key: string): string | undefined {
    const labelled = (): Element | undefined => controls.find((one) => isLabelled(one, key));
    // Of `form.email` and `form.partner.email`, the key `email` means the first.
    const [keyed] = names
      .filter((name) => `.${name}`.endsWith(`.${key}`))
      .sort((a, b) => a.length - b.length);
    return keyed ?? labelled()?.properties.name?.toString();
  }

  function requireName(key: string): string {
    const name = nameFor(key);
    if (name !== undefined) return name;
    throw new QuoinError(
      `The form has no input "${key}". ${suggest(
        key,
        names.map((one) => one.replace(/^form-[^.]+\./, '')),
      )}`,
    );
  }

  function toSend(name: string, value: FormValue): (string | File)[] {
    if (typeof value === 'object') return [value];
    const group = controls.filter((one) => nameOf(one) === name);
    const choices = group.flatMap((one) => (isTicked(one) ? [one] : elementsIn(one, 'option')));
    if (choices.length === 0) return [withLineEnds(String(value))];
    if (typeof value === 'boolean') return value ? choices.slice(0, 1).map(valueIn) : [];
    const text = String(value);
    const choice =
      choices.find((one) => valueIn(one) === text) ?? choices.find((one) => isLabelled(one, text));
    if (!choice)
      throw new QuoinError(`"${name}" has no choice "${text}". ${suggest(text, choices.map(valueIn))}`);
    return [valueIn(choice)];
  }

  const buttonFor = (words: string): Element | undefined =>
    own.find((one) => isButton(one) && isLabelled(one, words));
  const isMultipart = encType === 'multipart/form-data';
  return {
    id: String(id),
    action: new URL(String(action), page).href,
    isMultipart,
    entries,
    has: (inputs, button) =>
      inputs.every(nameFor) && (button === undefined || buttonFor(button) !== undefined),
    value(input) {
      const wanted = requireName(input);
      return entries.flatMap(([name, value]) => (name === wanted ? value : [])).join();
    },
    async submit(values = {}, { button } = {}) {
      const pressed = button === undefined ? undefined : buttonFor(button);
      if (button !== undefined && !pressed) throw new QuoinError(`The form has no button "${button}".`);
      const changes = new Map(
        Object.entries(values).map(([key, value]) => [requireName(key), toList(value)]),
      );
      const sent: FormEntries = [
        ...entries.filter(([name]) => !changes.has(name)),
        ...[...changes].flatMap(([name, list]) =>
          list.flatMap((one) => toSend(name, one)).map((one) => [name, one] as const),
        ),
        ...(pressed && nameOf(pressed) ? [[nameOf(pressed), valueIn(pressed)] as const] : []),
      ];
      const { formAction = action, formMethod = method } = pressed?.properties ?? {};
      return send(String(formMethod).toUpperCase(), new URL(String(formAction), page), sent, isMultipart);
    },
  };
}

/** The forms of the page at this address. */
export const formsIn = (root: Root, page: string, send: Send): TestForm[] =>
  elementsIn(root, 'form').map((form) => formOf(root, form, page, send));
