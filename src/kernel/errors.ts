/** An error whose message is written for the person who has to put it right. */
export class QuoinError extends Error {
  override get name(): string {
    return this.constructor.name;
  }
}

/** A type, taxonomy, field, plugin or theme is declared wrongly. */
export class DeclarationError extends QuoinError {}

/** A query names something that does not exist, or holds a value of the wrong kind. */
export class QueryError extends QuoinError {}

/** The post, term or other record that was asked for does not exist. */
export class NotFoundError extends QuoinError {}

/** The acting user lacks a capability. */
export class ForbiddenError extends QuoinError {}

/** Someone else has saved the post since it was read. */
export class ConflictError extends QuoinError {}

/** What is wrong with one value. `path` is its place, such as `fields.speakers.2.name`. */
export interface Issue {
  readonly path: string;
  readonly message: string;
}

/** How many faults a message spells out. */
export const MAX_TOLD = 100;

/** A save was refused, and nothing was written. `issues` lists every fault. */
export class ValidationError extends QuoinError {
  readonly issues: readonly Issue[];

  constructor(subject: string, issues: readonly Issue[]) {
    const told = issues.slice(0, MAX_TOLD).map(({ path, message }) => `${path}: ${message}`);
    super(`${subject} was not saved. ${told.join(' ')}`);
    this.issues = issues;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A value as an error message quotes it. */
export function quote(value: unknown): string {
  const text = typeof value === 'object' || typeof value === 'string' ? JSON.stringify(value) : String(value);
  return text.length > 60 ? `${text.slice(0, 57)}…` : text;
}
