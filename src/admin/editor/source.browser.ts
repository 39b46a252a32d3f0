import { type Attributes, Node, type NodeViewRenderer } from '@tiptap/core';
import type { TagParseRule } from '@tiptap/pm/model';
import { t } from '../../web/browser/translate.browser.js';
import { element } from './dom.browser.js';
import { seal, unseal } from './kept.browser.js';
import { getAttribute, tagName } from './tags.browser.js';

/** What to call a piece of source. */
function sourceLabel(source: string): string {
  const block = /^<!--\s+wp:(?:[\w-]+\/)?([\w-]+)/.exec(source)?.[1]?.replaceAll('-', ' ');
  if (block)
    return block === 'html'
      ? t('HTML block')
      : t('{name} block', { name: block.charAt(0).toUpperCase() + block.slice(1) });
  if (/^<!--more\b/.test(source)) return t('Read more');
  if (/^<!--nextpage\b/.test(source)) return t('Page break');
  if (source.startsWith('<!--')) return t('Comment');
  const shortcode = /^\[([\w-]+)/.exec(source)?.[1];
  if (shortcode) return t('Shortcode: {shortcode}', { shortcode });
  return /^<\/?[a-z]/i.test(source) ? `HTML: ${tagName(source)}` : 'HTML';
}

const sourceAttribute = (): Attributes => ({
  source: {
    default: '',
    parseHTML: (dom) => unseal<string>(dom.getAttribute('data-source')),
    renderHTML: ({ source }) => ({ 'data-source': seal(source) }),
  },
});

const sourceRule = (name: string): TagParseRule => ({
  tag: `${name}[data-source]`,
  priority: 60,
  getAttrs: (dom) => (unseal(dom.getAttribute('data-source')) === null ? false : null),
});

const sourceView: NodeViewRenderer = ({ node, editor, getPos }) => {
  const label = element('span', { class: 'editor-source-label' });
  const picture = element('img', { alt: '', loading: 'lazy' });
  const input = element('textarea', { rows: '1', spellcheck: 'false', autocapitalize: 'off' });
  const dom = element('div', { class: 'editor-source', contenteditable: 'false' }, label, input, picture);

  function show(source: string): void {
    label.textContent = sourceLabel(source);
    input.ariaLabel = t('Source of {label}', { label: label.textContent });
    if (input.value !== source) input.value = source;
    // For browsers without `field-sizing`.
    input.rows = source.split('\n').length + (source.length > 80 ? 1 : 0);
    const address = getAttribute(/<img\s[^>]*>/i.exec(source)?.[0] ?? '', 'src');
    picture.hidden = !address;
    // An address that is still being typed is not worth a request for each letter.
    if (address && document.activeElement !== input) picture.src = address;
  }
  show(node.attrs.source);

  picture.addEventListener('error', () => picture.remove());
  // The toolbar acts on what is selected, so that has to be the piece that is typed in.
  input.addEventListener('focus', () => {
    const position = getPos();
    if (position !== undefined) editor.commands.setNodeSelection(position);
  });
  input.addEventListener('input', () => {
    const position = getPos();
    if (position === undefined) return;
    editor.view.dispatch(editor.state.tr.setNodeAttribute(position, 'source', input.value));
  });
  input.addEventListener('keydown', (event) => {
    const position = getPos();
    if (event.key === 'Escape' && position !== undefined) {
      editor.commands.setNodeSelection(position);
      editor.view.focus();
    } else if ((event.ctrlKey || event.metaKey) && event.key.toLowerCase() === 'z') {
      editor.commands[event.shiftKey ? 'redo' : 'undo']();
    } else return;
    event.preventDefault();
  });
  return {
    dom,
    update(next) {
      if (next.type === node.type) show(next.attrs.source);
      return next.type === node.type;
    },
    stopEvent: (event) => event.target === input,
    ignoreMutation: () => true,
  };
};

/** A piece that is shown and edited as its source. */
export const Source = Node.create({
  name: 'source',
  group: 'block',
  atom: true,
  addAttributes: sourceAttribute,
  parseHTML: () => [sourceRule('div')],
  renderHTML: ({ node, HTMLAttributes }) => ['div', HTMLAttributes, node.attrs.source],
  renderText: ({ node }) => node.attrs.source,
  addNodeView: () => sourceView,
});

/** The same within a line of text. */
export const InlineSource = Node.create({
  name: 'inlineSource',
  group: 'inline',
  inline: true,
  atom: true,
  addAttributes: sourceAttribute,
  parseHTML: () => [sourceRule('span')],
  renderHTML: ({ node, HTMLAttributes }) => [
    'span',
    { ...HTMLAttributes, class: 'editor-chip' },
    node.attrs.source,
  ],
  renderText: ({ node }) => node.attrs.source,
});
