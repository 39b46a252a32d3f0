import { randomUUID } from 'node:crypto';
import type { Field } from '../../fields/field.js';
import type { Step } from '../../fields/form/form.js';
import type { FormNode } from '../../fields/form/node.js';
import { NEW } from './look-up.js';

const newNames = (text: string): string[] =>
  text.split(',').flatMap((name) => (name.trim() ? NEW + name.trim() : []));

export function parseStep(text: string): Step | undefined {
  try {
    const step: unknown = JSON.parse(text);
    return Array.isArray(step) && step.length > 1 && step.every((part) => typeof part === 'string')
      ? (step as unknown as Step)
      : undefined;
  } catch {
    return undefined;
  }
}

/** Changes what a form holds as a button inside this field asks. */
export function takeStep(field: Field, node: FormNode, [verb, , argument = '']: Step): void {
  if (verb === 'search') return;
  if (verb === 'pick') {
    const picked = argument.startsWith(NEW) ? newNames(argument.slice(NEW.length)) : [argument];
    node.values = field.options.many ? [...new Set([...node.values, ...picked])] : [argument];
  } else if (verb === 'add') {
    const row = field.form.newRow?.(argument);
    if (row) node.children.set(`n${randomUUID().slice(0, 8)}`, row);
  } else if (field.form.newRow) {
    const keys = rearranged([...node.children.keys()], verb, argument);
    node.children = new Map(keys.map((key) => [key, node.at(key)]));
  } else node.values = rearranged(node.values, verb, argument);
}

function rearranged(keys: readonly string[], verb: Step[0], key: string): string[] {
  const from = keys.indexOf(key);
  if (from < 0) return [...keys];
  const others = keys.toSpliced(from, 1);
  return verb === 'remove' ? others : others.toSpliced(Math.max(from + (verb === 'up' ? -1 : 1), 0), 0, key);
}
