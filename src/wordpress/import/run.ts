import type { MapReference } from '../../fields/field.js';
import type { AuthorIds } from './authors.js';
import type { ImportStore } from './import.js';
import type { Localizer } from './localize.js';
import type { Plan } from './plan.js';
import type { Tally } from './report.js';
import type { Survey } from './survey.js';
import type { TermIds } from './terms.js';

/** An import under way, once all that posts refer to has its id. */
export interface Run {
  readonly store: ImportStore;
  readonly survey: Survey;
  readonly plan: Plan;
  readonly authors: AuthorIds;
  readonly terms: TermIds;
  readonly tally: Tally;
  readonly localizer: Localizer;
  /** Turns an old post, term or user id into the one here. */
  readonly follow: MapReference;
}
