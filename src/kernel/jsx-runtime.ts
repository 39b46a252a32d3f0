import { jsx as honoJsx } from 'hono/jsx/jsx-runtime';
import { isUnsafeUrl } from './html.js';

export { Fragment, type JSX } from 'hono/jsx/jsx-runtime';

const URL_ATTRIBUTES = ['href', 'src', 'action', 'formaction', 'formAction', 'poster', 'data', 'xlink:href'];

/** Hono's JSX, except that an address which would run a script is left out. */
export const jsx: typeof honoJsx = (tag, props, key) => {
  let safe = props;
  if (typeof tag === 'string') {
    for (const name of URL_ATTRIBUTES) {
      if (props[name] && isUnsafeUrl(String(props[name]))) safe = { ...safe, [name]: undefined };
    }
  }
  return honoJsx(tag, safe, key);
};

export { jsx as jsxs, jsx as jsxDEV };
