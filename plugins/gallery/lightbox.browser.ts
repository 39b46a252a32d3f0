import PhotoSwipeLightbox from 'photoswipe/lightbox';
import { dataOf } from 'quoin/browser';

const { label, ...words } = dataOf<{ label: string }>('gallery-lightbox');

const lightbox = new PhotoSwipeLightbox({
  ...words,
  gallery: '.gallery-photos',
  children: 'a',
  pswpModule: () => import('photoswipe'),
  bgOpacity: 1,
  paddingFn: ({ x }) => {
    const side = x < 700 ? 0 : 72;
    return { top: 56, bottom: 88, left: side, right: side };
  },
});

// The grid's image already lists the sizes, so a phone does not load the original.
lightbox.addFilter('domItemData', (data, element) => ({
  ...data,
  srcset: element.querySelector('img')?.srcset,
}));

lightbox.on('uiRegister', () => {
  lightbox.pswp?.element?.setAttribute('aria-label', label);
  lightbox.pswp?.element?.setAttribute('aria-modal', 'true');
  lightbox.pswp?.ui?.registerElement({
    name: 'caption',
    appendTo: 'root',
    onInit(caption, pswp) {
      caption.ariaLive = 'polite';
      pswp.on('change', () => {
        const tile = pswp.currSlide?.data.element;
        if (!(tile instanceof HTMLAnchorElement)) return;
        const { href, dataset } = tile;
        const link = Object.assign(document.createElement('a'), { href, textContent: dataset.title });
        caption.replaceChildren(dataset.title ? link : '', dataset.caption ?? '');
      });
    },
  });
});

lightbox.init();
