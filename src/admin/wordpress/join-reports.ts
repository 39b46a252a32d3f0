import { distinct } from '../../kernel/collections.js';
import type { ImportCounts, ImportNote, ImportReport } from '../../wordpress/import/report.js';

type Combine = (a: number, b: number) => number;

function combine(a: ImportCounts, b: ImportCounts, by: Combine): ImportCounts {
  const each = (key: 'terms' | 'posts'): Record<string, number> =>
    Object.fromEntries(
      Object.keys({ ...a[key], ...b[key] })
        .map((name) => [name, by(a[key][name] ?? 0, b[key][name] ?? 0)] as const)
        .filter(([, count]) => count > 0),
    );
  return {
    authors: by(a.authors, b.authors),
    terms: each('terms'),
    posts: each('posts'),
    comments: by(a.comments, b.comments),
    menuItems: by(a.menuItems, b.menuItems),
    files: by(a.files, b.files),
  };
}

// What is found by reading is noted again in each part, and what is found by storing only in one.
function joinNotes(earlier: readonly ImportNote[], later: readonly ImportNote[]): ImportNote[] {
  return distinct([...earlier, ...later].map(({ reason }) => reason)).map((reason) => {
    const [a, b] = [earlier, later].map((notes) => notes.find((note) => note.reason === reason));
    if (!a || !b) return (a ?? b) as ImportNote;
    const isRepeat = a.examples.length === 0 || b.examples.some((example) => a.examples.includes(example));
    const count = isRepeat ? Math.max(a.count, b.count) : a.count + b.count;
    return { reason, count, examples: distinct([...a.examples, ...b.examples]) };
  });
}

/** The report of an import that was interrupted and went on. To the later part, the earlier one's work was here already. */
export function joinReports(earlier: ImportReport | undefined, later: ImportReport): ImportReport {
  if (!earlier) return later;
  const latest = <Named extends { name: string; of?: string }>(
    a: readonly Named[],
    b: readonly Named[],
  ): Named[] => [...new Map([...a, ...b].map((one) => [`${one.of} ${one.name}`, one])).values()];
  const [before, now] = [earlier.inferred, later.inferred];
  return {
    ...later,
    added: combine(earlier.added, later.added, (a, b) => a + b),
    alreadyThere: combine(later.alreadyThere, earlier.added, (a, b) => Math.max(a - b, 0)),
    inferred: {
      types: latest(before.types, now.types),
      taxonomies: latest(before.taxonomies, now.taxonomies),
      ...((before.fieldSets ?? now.fieldSets) && {
        fieldSets: latest(before.fieldSets ?? [], now.fieldSets ?? []),
      }),
      settings: { ...before.settings, ...now.settings },
    },
    changed: joinNotes(earlier.changed, later.changed),
    leftOut: joinNotes(earlier.leftOut, later.leftOut),
  };
}
