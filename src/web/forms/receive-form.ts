import { randomBytes } from 'node:crypto';
import { deletePost } from '../../content/delete-post.js';
import { addMedia, tooLarge, UploadError } from '../../content/media/add.js';
import { splitName } from '../../content/media/kinds.js';
import { savePost } from '../../content/save-post.js';
import type { Fields, Values } from '../../fields/field.js';
import { FormNode } from '../../fields/form/node.js';
import { groupOf } from '../../fields/kinds/group.js';
import { type Issue, ValidationError } from '../../kernel/errors.js';
import { renderHtml } from '../../kernel/html.js';
import { t } from '../../kernel/translate.js';
import { visitor } from '../../users/roles.js';
import { forgiveTry } from '../../users/throttle.js';
import type { Asker } from '../calls/asker.js';
import { failureOf, limitFor, Refusal, requireAccess, requireTurn } from '../calls/call.js';
import { readInput } from '../calls/input.js';
import { failureResponse, seeOther, themedPage, wantsPage } from '../calls/respond.js';
import { currentRequest, FORM_PARAMETER, localLink, SENT_PARAMETER } from '../request.js';
import type { Web } from '../web.js';
import { type FormFile, readForm } from './multipart.js';
import { isFromSameOrigin } from './origin.js';
import {
  type AnyForm,
  checkFormFields,
  givenFor,
  isUpload,
  type Placement,
  placementIn,
  type RefusedForm,
} from './public-form.js';
import { markupOf, TRAP, thanksOf } from './render-form.js';

const USUAL_LIMIT = { tries: 5, minutes: 10 };
/** How many times as often a form may be sent and refused as it may be taken. */
const MISTAKES = 10;
const [USUAL_FILE_BYTES, MAX_FILES, MAX_TEXT_BYTES] = [10 * 1024 * 1024, 20, 256 * 1024];

interface Sending {
  readonly form: AnyForm;
  readonly placement: Placement;
  readonly fields: Fields;
  readonly asker: Asker;
}

const maxSizeOf = (field: Fields[string] | undefined): number =>
  field?.form.source?.maxSize ?? USUAL_FILE_BYTES;

/** Spaces alone are no answer, and a line end counts as one character, as it does in the browser. */
const tidy = (typed: string): string => typed.replaceAll('\0', '\ufffd').replace(/\r\n?/g, '\n').trim();

function refuse(issues: readonly Issue[]): void {
  if (issues.length > 0) throw new ValidationError('The form', issues);
}

/** What a visitor uploads is not for other visitors: its attachment is private, and its address cannot be guessed. */
async function storeUpload(web: Web, { fields }: Sending, key: string, file: FormFile): Promise<number> {
  const [maxSize, { stem }] = [maxSizeOf(fields[key]), splitName(file.name)];
  try {
    if (file.tooLarge || file.size > maxSize) throw tooLarge(file.name, maxSize);
    const name = `${randomBytes(10).toString('hex')}-${file.name}`;
    const { id } = await addMedia(
      web,
      { name, path: file.path },
      { accept: fields[key]?.form.source?.accept, title: stem },
    );
    return (await savePost(web, 'attachment', { id, status: 'private' })).id;
  } catch (error) {
    if (!(error instanceof UploadError)) throw error;
    throw new ValidationError('The form', [
      { path: key, message: error.message.replace(/[\da-f]{20}-/, '') },
    ]);
  }
}

/** Validates, stores the files and submits, all or nothing. Returns the link that `submit` gave, if any. */
async function take(
  web: Web,
  sending: Sending,
  node: FormNode,
  sent: readonly FormFile[],
): Promise<string | undefined> {
  const { form, placement, fields, asker } = sending;
  const actor = asker.user ?? visitor;
  const typed = Object.fromEntries(Object.entries(fields).filter(([, field]) => !isUpload(field)));
  const patch: Record<string, unknown> = { ...(groupOf(fields).form.read(node, undefined) as Values) };
  const uploads = Object.keys(fields)
    .filter((key) => !(key in typed))
    .map((key) => ({ key, files: sent.filter(({ field }) => field === `${placement.id}.${key}`) }));
  // An id that a visitor types must not get them someone else's file.
  for (const { key } of uploads) delete patch[key];
  const { issues } = await readInput(web, fields, patch, actor);
  refuse(issues.filter(({ path }) => !uploads.some(({ key, files }) => key === path && files.length > 0)));

  const limit = limitFor(`form ${placement.name}`, form.limit ?? USUAL_LIMIT, asker);
  await requireTurn(web, limit);
  const stored: number[] = [];
  try {
    for (const { key, files } of uploads) {
      const before = stored.length;
      for (const file of fields[key]?.options.many ? files : files.slice(0, 1))
        stored.push(await storeUpload(web, sending, key, file));
      patch[key] = stored.slice(before);
    }
    const input = await readInput(web, fields, patch, actor);
    refuse(input.issues);
    const outcome = await web.write(async () =>
      form.submit(input.values, {
        ...asker,
        context: placement.context,
        link: currentRequest().link(),
        refuse(path, message) {
          throw new ValidationError('The form', [{ path, message }]);
        },
      }),
    );
    return localLink(web.addresses.origin, (outcome as { redirect?: string } | undefined)?.redirect);
  } catch (error) {
    for (const id of stored) await deletePost(web, 'attachment', id);
    await forgiveTry(web, [limit]);
    throw error;
  }
}

async function admitForm(web: Web, request: Request, asker: Asker): Promise<Sending> {
  if (!isFromSameOrigin(request, web.addresses.origin))
    throw new Refusal(t('This form was sent from another site.'), 403);
  const placement = placementIn(web.secret, new URL(request.url).searchParams.get(FORM_PARAMETER) ?? '');
  const form = placement && web.forms.get(placement.name);
  if (!placement || !form) throw new Refusal(t('This form is no longer offered.'), 404);
  requireAccess(form, asker.user);
  const { tries, minutes } = form.limit ?? USUAL_LIMIT;
  await requireTurn(
    web,
    limitFor(`tries at form ${placement.name}`, { tries: tries * MISTAKES, minutes }, asker),
  );
  return {
    form,
    placement,
    asker,
    fields: checkFormFields(placement.name, await givenFor(form.fields, placement.context)),
  };
}

/** Takes a public form, which is posted to the page that it is on. `showPage` renders that page with the form refused. */
export async function receiveForm(
  web: Web,
  request: Request,
  asker: Asker,
  showPage: (refused: RefusedForm) => Promise<Response>,
): Promise<Response> {
  const { link } = currentRequest();
  try {
    const sending = await admitForm(web, request, asker);
    const { form, placement, fields } = sending;
    const sizes = Object.values(fields).filter(isUpload).map(maxSizeOf);
    const limits = {
      maxFiles: sizes.length > 0 ? MAX_FILES : 0,
      maxFileBytes: Math.max(...sizes, 0),
      maxTextBytes: MAX_TEXT_BYTES,
    };
    const sent = await readForm(request, limits);
    const root = FormNode.of(sent.fields.map(([name, value]) => [name, tidy(value)]));
    const node = root.at(placement.id);
    try {
      const redirect = root.at(TRAP).value === '' ? await take(web, sending, node, sent.files) : undefined;
      if (wantsPage(request))
        return seeOther(redirect ?? `${link({ [SENT_PARAMETER]: placement.id })}#${placement.id}`);
      return Response.json(
        redirect ? { redirect } : { html: await renderHtml(await thanksOf(form, placement)) },
      );
    } catch (error) {
      const { status, message, issues } = failureOf(web, `form "${placement.name}"`, error);
      const hadFiles = wantsPage(request) && sent.files.length > 0;
      const refused: RefusedForm = {
        placement,
        node,
        hadFiles,
        issues: issues.length > 0 ? issues : [{ path: '', message }],
      };
      const alone = (): ReturnType<typeof markupOf> => markupOf(web, form, placement, {}, refused);
      if (!wantsPage(request)) return Response.json({ html: await renderHtml(await alone()) });
      const page = await showPage(refused);
      // What was typed is not lost if the form has meanwhile been taken off its page.
      return refused.isShown
        ? new Response(page.body, { status, headers: page.headers })
        : themedPage(web, undefined, t('Not sent yet'), alone, status);
    } finally {
      await sent.dispose();
    }
  } catch (error) {
    return failureResponse(web, request, failureOf(web, 'form', error), link());
  }
}
