import { t } from '../kernel/translate.js';

type HeaderValues = Readonly<Record<string, string>>;

export const PRIVATE = { 'cache-control': 'private, no-store' };

export const htmlResponse = (html: string, status = 200, headers?: HeaderValues): Response =>
  new Response(html, { status, headers: { 'content-type': 'text/html; charset=UTF-8', ...headers } });

export const textResponse = (text: string, status = 200, headers?: HeaderValues): Response =>
  new Response(text, { status, headers: { 'content-type': 'text/plain; charset=UTF-8', ...headers } });

export const redirectTo = (location: string, status: 301 | 302 | 303, headers?: HeaderValues): Response =>
  new Response(null, { status, headers: { location, ...headers } });

export const notAllowed = (): Response =>
  textResponse(t('This address only answers GET.'), 405, { allow: 'GET, HEAD' });
