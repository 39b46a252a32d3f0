import { type Awaitable, defineFilter } from '../../kernel/hooks.js';

/** Something that `quoin doctor` has found. */
export interface Finding {
  /** What is wrong, and what to do unless `repair` does it. */
  readonly message: string;
  /** The records or files concerned. The first few are printed, and `--json` has all. */
  readonly items?: readonly (string | number)[];
  /** A warning is shown, and does not make the command fail. */
  readonly isWarning?: boolean;
  /** Run by `--repair`, in a transaction. The site may have changed since, so it works from the data as it is then. */
  readonly repair?: () => Awaitable<unknown>;
}

/** One of the checks of `quoin doctor`. */
export interface DoctorCheck {
  readonly name: string;
  /** It sees the database as it is at one moment, and cannot write. */
  find(): Awaitable<readonly Finding[]>;
}

export const checksFilter = defineFilter<readonly DoctorCheck[]>('doctor.checks');

/** A finding about these items, if there are any. */
export const about = (
  items: NonNullable<Finding['items']>,
  message: string,
  more?: Pick<Finding, 'isWarning' | 'repair'>,
): Finding[] => (items.length > 0 ? [{ message, items, ...more }] : []);
