import { parse } from 'hono/utils/cookie';

export function cookieIn(request: Request, name: string): string | undefined {
  const header = request.headers.get('cookie');
  return header ? parse(header, name)[name] : undefined;
}
