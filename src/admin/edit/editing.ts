import { loadPost, savePost } from '../../content/save-post.js';
import { withoutKeeping } from '../../db/trial.js';
import type { Post } from '../../query/post.js';
import type { Visit } from '../visit.js';
import { boxesOf, saveBoxes } from './boxes.js';
import { postForm } from './post-form.js';
import type { EditState } from './screen.js';
import { storedOf, typeOf } from './subject.js';

export interface Editing extends Omit<EditState, 'isUnsaved'> {
  /** Saves what the form holds. Gives nothing if it has faults, which the form then knows. */
  save(ifVersion?: number): Promise<{ post: Post; lostMarkup: boolean } | undefined>;
}

export async function openEditing(visit: Visit): Promise<Editing> {
  const { admin, user } = visit;
  const [type, stored] = [typeOf(visit), await storedOf(visit)];
  const post = stored ? await loadPost(admin, stored.row.id) : null;
  const { form, toPatch } = await postForm(visit, type, stored);
  const boxes = await boxesOf(visit, type, post, form);
  const save: Editing['save'] = (ifVersion) =>
    form.save(async (changes) => {
      const patch = toPatch(changes);
      const saved = await savePost(admin, type, patch, { as: user, ifVersion });
      await saveBoxes(visit, boxes, saved, form);
      const marks = (html = ''): number => html.match(/<[a-z!]|\s[\w-]+=/gi)?.length ?? 0;
      return {
        post: await loadPost(admin, saved.id),
        lostMarkup: !user.can('unfiltered_html') && marks(saved.content) < marks(patch.content),
      };
    });
  return { type, post, form, boxes, version: post?.version, save };
}

/** Looks at the post as a save would leave it, and undoes that save. Gives nothing if the form has faults. */
export function trySaving<Result>(
  { admin }: Visit,
  editing: Editing,
  look: (post: Post) => Promise<Result>,
): Promise<Result | undefined> {
  return withoutKeeping(
    (trial) => admin.write(trial),
    async () => {
      const saved = await admin.hooks.withoutActions(() => editing.save());
      return saved && look(saved.post);
    },
  );
}
