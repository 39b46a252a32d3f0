const ATTRIBUTE = /\s+([^\s=/>]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?/g;

export function decodeEntities(text: string): string {
  return text.replace(/&#?\w+;/g, (entity) => {
    const template = document.createElement('template');
    template.innerHTML = entity;
    return template.content.textContent ?? entity;
  });
}

export function escapeText(text: string): string {
  return text
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replaceAll('\u00a0', '&nbsp;');
}

export const tagName = (tag: string): string => /^<\/?([^\s/>]+)/.exec(tag)?.[1]?.toLowerCase() ?? '';

export const renameTag = (tag: string, name: string): string =>
  tagName(tag) === name ? tag : tag.replace(/^<[^\s/>]+/, `<${name}`);

const findAttribute = (tag: string, name: string): RegExpExecArray | undefined =>
  [...tag.matchAll(ATTRIBUTE)].find((match) => match[1]?.toLowerCase() === name);

export function getAttribute(tag: string, name: string): string | null {
  const match = findAttribute(tag, name);
  return match ? decodeEntities(match[2] ?? match[3] ?? match[4] ?? '') : null;
}

/** Sets one attribute of an opening tag, or removes it for `null`. The rest keeps its spelling. */
export function setAttribute(tag: string, name: string, value: string | null): string {
  if (getAttribute(tag, name) === value) return tag;
  const written = value === null ? '' : ` ${name}="${escapeText(value).replaceAll('"', '&quot;')}"`;
  const match = findAttribute(tag, name);
  if (!match) return tag.replace(/(?:\s*\/)?>$/, (end) => written + end);
  return tag.slice(0, match.index) + written + tag.slice(match.index + match[0].length);
}

export function replaceClass(tag: string, old: RegExp, added: string): string {
  const others = (getAttribute(tag, 'class') ?? '').split(/\s+/).filter((name) => !old.test(name));
  return setAttribute(tag, 'class', [...others, added].join(' ').trim() || null);
}

/** `left`, `center`, `right` or nothing, by whichever of the usual ways the tag says it. */
export function alignmentOf(tag: string): string {
  return (
    /[\s"'](?:align(?:=["']?)?|has-text-align-)(left|center|right)\b|text-align:\s*(left|center|right)/
      .exec(tag)
      ?.slice(1)
      .join('') ?? ''
  );
}
